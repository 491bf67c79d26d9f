package coefficient

import (
	"spps/internal/formula/algebra"
	"spps/internal/formula/eval"
	"spps/internal/solver/mesh"
)

// piece is the piece of a formula, with the algebra that mesh.Piece asks for.
type piece struct{ *eval.Piece }

func (p piece) Plus(q mesh.Piece) mesh.Piece { return piece{algebra.Sum(p.Piece, q.(piece).Piece)} }
func (p piece) Times(q mesh.Piece) mesh.Piece {
	return piece{algebra.Product(p.Piece, q.(piece).Piece)}
}
func (p piece) Over(q mesh.Piece) mesh.Piece {
	return piece{algebra.Quotient(p.Piece, q.(piece).Piece)}
}
func (p piece) Derivative() mesh.Piece    { return piece{algebra.Derivative(p.Piece)} }
func (p piece) LogDerivative() mesh.Piece { return piece{algebra.LogDerivative(p.Piece)} }

func (p piece) Cancelled(anchor, offset float64, asExponentials bool) mesh.Piece {
	opening := algebra.Products
	if asExponentials {
		opening = algebra.Exponentials
	}
	return piece{algebra.Cancelled(p.Piece, opening, anchor, offset)}
}

func (p piece) Terms() int { return len(p.Nodes) }

func (p piece) Scaled(factor complex128) mesh.Piece {
	if factor == 1 {
		return p
	}
	return piece{algebra.Scaled(factor, p.Piece)}
}

func (p piece) Waves(endless func(mesh.Piece) bool) ([]mesh.Wave, bool) {
	waves, ok := algebra.Waves(p.Piece, func(argument *eval.Piece) bool { return endless(piece{argument}) })
	list := make([]mesh.Wave, len(waves))
	for k, w := range waves {
		list[k] = mesh.Wave{Amplitude: piece{w.Amplitude}, Phase: piece{w.Phase}}
	}
	return list, ok
}
