package analytic

// Derivatives makes those by λ of all the nodes so far, which must hold no Select, and returns them by node.
func (b *Builder) Derivatives() []Ref {
	slopes := make([]Ref, len(b.Program))
	for u := range slopes {
		n := b.Program[u]
		x, y, dx, dy := n.Args[0], n.Args[1], slopes[n.Args[0]], slopes[n.Args[1]]
		switch {
		case n.Op == Eigenvalue:
			slopes[u] = b.Number(1)
		case dx == 0 && dy == 0:
		case n.Op == Add, n.Op == Sub, n.Op == Neg:
			slopes[u] = b.Apply(n.Op, dx, dy)
		case n.Op == Mul:
			slopes[u] = b.Apply(Add, b.Apply(Mul, dx, y), b.Apply(Mul, x, dy))
		case n.Op == Div:
			slopes[u] = b.Apply(Div, b.Apply(Sub, dx, b.Apply(Mul, Ref(u), dy)), y)
		default:
			slopes[u] = b.Apply(Mul, b.outerDerivative(n, Ref(u)), dx)
		}
	}
	return slopes
}

// outerDerivative makes that of the function of node u by its operand.
func (b *Builder) outerDerivative(n Node, u Ref) Ref {
	z, one := n.Args[0], b.Number(1)
	switch n.Op {
	case Exp, Expm1:
		return b.Apply(Exp, z)
	case Log:
		return b.Apply(Div, one, z)
	case Log1p:
		return b.Apply(Div, one, b.Apply(Add, one, z))
	case Sin:
		return b.Apply(Cos, z)
	case Cos:
		return b.Apply(Neg, b.Apply(Sin, z))
	case Sinh:
		return b.Apply(Cosh, z)
	case Cosh:
		return b.Apply(Sinh, z)
	case Sqrt:
		return b.Apply(Div, b.Number(0.5), u)
	case RealPower:
		return b.Apply(Mul, b.Number(n.Value), b.Apply(Div, u, z))
	default:
		if n.Value != 2 {
			z = b.Make(IntegerPower, n.Value-1, z)
		}
		return b.Apply(Mul, b.Number(n.Value), z)
	}
}
