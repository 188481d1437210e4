package sparse

import "math"

// Block is a 2×2 matrix, given by its columns. A pair of numbers is held as a complex one.
type Block struct{ First, Second complex128 }

// Scalar returns x times the identity.
func Scalar(x float64) Block { return Block{complex(x, 0), complex(0, x)} }

// Add adds another block to b.
func (b *Block) Add(other Block) {
	b.First += other.First
	b.Second += other.Second
}

func (b *Block) apply(x complex128) complex128 {
	return complex(real(b.First)*real(x)+real(b.Second)*imag(x), imag(b.First)*real(x)+imag(b.Second)*imag(x))
}

func (b *Block) subtractProduct(left, right *Block) {
	b.First -= left.apply(right.First)
	b.Second -= left.apply(right.Second)
}

func (b *Block) inverse() Block {
	scale := 1 / (real(b.First)*imag(b.Second) - real(b.Second)*imag(b.First))
	return Block{
		complex(scale*imag(b.Second), -scale*imag(b.First)),
		complex(-scale*real(b.Second), scale*real(b.First)),
	}
}

func (b *Block) norm() float64 {
	return math.Abs(real(b.First)) + math.Abs(imag(b.First)) + math.Abs(real(b.Second)) + math.Abs(imag(b.Second))
}
