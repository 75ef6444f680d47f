package mlp.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.operator.LinearTerms;
import mlp.internal.operator.Operator;

/**
 * An equation as a value: u_t + Lu + h + f(t, x, u, ∇u) = 0, with u(T, ·) = g.
 *
 * @param operator L and h
 * @param formulas f and g; they cannot be read if the job has them as Java code
 */
public record Semilinear(Operator operator, Formulas formulas, Set<Property> properties) {
  /** f + b·∇u + a u + h: all of the equation but its diffusion and jumps. */
  public List<Node> lowerOrder(Graph graph, Formulas.Inputs at) {
    List<Node> sums = new ArrayList<>(formulas.f(graph, at));
    for (int k = 0; k < sums.size(); k++) {
      Node sum = operator.lowerOrder(graph, at.t(), at.x(), k, at.u().get(k), at.du().get(k));
      for (LinearTerms terms : operator.terms()) {
        sum = graph.add(sum, terms.at(graph, at.t(), at.x()).sources().get(k));
      }
      sums.set(k, graph.add(sums.get(k), sum));
    }
    return sums;
  }
}
