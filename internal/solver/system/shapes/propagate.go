package shapes

import (
	"spps/internal/num"
	"spps/internal/num/cmat"
	"spps/internal/solver/mesh"
	"spps/internal/solver/system/frames"
	"spps/internal/solver/system/panels"
)

// Propagated is the solution that has given values at one end of a mesh without jumps. It serves one goroutine.
type Propagated struct {
	set    *Set
	layout *layout
	mode   mode
}

// Propagate returns the solution at λ that is y·2^exp at a side. It is accurate as far as it is the one that grows most.
func Propagate(m *panels.Mesh, lambda complex128, from mesh.Side, y []complex128, exp int) (*Propagated, error) {
	chain, err := m.ChainFor(lambda)
	if err != nil {
		return nil, err
	}
	n, last := m.Order, len(chain.Steps)
	p := &Propagated{&Set{mesh: m, picard: newPicard(m)}, newLayout(chain, m.Hi), mode{Level: Level{Value: lambda}, nodes: newVector(last+1, n), lambda: lambda}}
	nodes, node, direction := p.mode.nodes, 0, 1
	if from == mesh.Right {
		node, direction = last, -1
	}
	for i, z := range y {
		nodes.at(node)[i] = num.Ldexp(z, -p.layout.exponents[node][i])
	}
	nodes.exps[node] = rescale(nodes.at(node), exp)
	evaluator := frames.NewEvaluator(m, true)
	evaluator.Reset(chain, []complex128{lambda})
	for range last {
		if err := m.Context().Err(); err != nil {
			return nil, err
		}
		evaluator.Load(chain.Steps[min(node, node+direction)], false)
		step := cmat.New(n, n)
		for k := range step.Data {
			step.Data[k] = evaluator.Value.At(k/n, k%n, 0)
		}
		if next := nodes.at(node + direction); direction > 0 {
			multiply(next, step.Data, nodes.at(node))
		} else {
			cmat.Factor(step, 0).Solve(next, nodes.at(node))
		}
		nodes.exps[node+direction] = rescale(nodes.at(node+direction), nodes.exps[node])
		node += direction
	}
	return p, nil
}

// Sample returns some components at rising points of the mesh.
func (p *Propagated) Sample(points []float64, components []int) (Samples, error) {
	return p.set.sample(p.layout, &p.mode, points, components)
}
