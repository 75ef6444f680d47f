package mlp.internal.sigma;

import java.util.Arrays;
import java.util.List;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Ito;
import mlp.internal.formula.Node;

/** The d×k matrix σ at one point, which turns independent noise into the process's. */
public interface Sigma {
  /** k. */
  int factors();

  Node apply(Graph graph, Node noise);

  Node transposed(Graph graph, Node vector);

  /** Says whether {@link #inverseTransposed} can be built. It may still divide by 0. */
  boolean canInvert();

  /** (σσᵀ)⁻¹σ times the noise, which is σ⁻ᵀ if σ is square. */
  Node inverseTransposed(Graph graph, Node noise);

  /** σσᵀ. */
  List<Ito.Part> parts(Graph graph);

  /** The diagonal of σσᵀ. */
  default Node variances(Graph graph, int dimension) {
    Node sum = graph.constant(0);
    for (Ito.Part part : parts(graph)) {
      double[] diagonal = new double[dimension];
      Arrays.setAll(diagonal, i -> part.constant().at(i, i));
      Node square = graph.times(part.scale(), part.scale());
      sum = graph.add(sum, graph.times(graph.coefficients(diagonal), square));
    }
    return sum;
  }
}
