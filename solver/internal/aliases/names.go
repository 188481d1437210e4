package main

// publication lists the types of one package under solver/internal that package solver gives a name to.
type publication struct {
	folder string
	// types holds each name, followed by ":" and its public name where that is another.
	types string
}

var publications = []publication{
	{"answer", "Status"},
	{"refusal", "Error Code"},
	{"network/model", "Network Node Kind Role Edge Arc Orientation Objective Sharing Conflict Cause"},
	{"network/flow", "Flows Fractions BackupUse Supply Evaluation Violation ViolationKind"},
	{"grid", "Grid Bus Branch Ends Source:GridSource Load Generator Shunt Limits"},
	{"grid/powerflow", "Result:PowerFlowResult Violation:GridViolation ViolationKind:GridViolationKind Cause:FailureCause Element ElementKind"},
	{"grid/plan/outcome", "Plan Objective:PlanObjective Step Tradeoff Note NoteKind Reason Restoration DarkPart DarkCause"},
}

// prefixes keeps the constants of these types apart from others of the same name.
var prefixes = map[string]string{
	"model.Role":        "Role",
	"outcome.NoteKind":  "Note",
	"outcome.Reason":    "Reason",
	"outcome.DarkCause": "Dark",
}

// defined holds the types that package solver adds methods to, which an alias cannot have.
var defined = map[string]bool{"Plan": true}

// renamed holds the constants whose public name follows no rule.
var renamed = map[string]string{"powerflow.Collapse": "VoltageCollapse"}
