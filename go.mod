module gridbalance

go 1.26
