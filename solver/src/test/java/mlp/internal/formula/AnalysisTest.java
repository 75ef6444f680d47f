package mlp.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;

import mlp.internal.kernel.Op;
import org.junit.jupiter.api.Test;

class AnalysisTest {
  /** The drift (−v/2, 3 sin v) of x = (s, v) has the own slopes 0 and 3 cos v. */
  @Test
  void theSlopesOfAListOfFormulasAreBounded() {
    Graph graph = new Graph();
    Node x = graph.variable(2);
    Node v = graph.slice(x, 1, Node.SCALAR);
    Node drift =
        graph.add(
            graph.multiply(graph.vector(new double[] {-0.5, 0}), v),
            graph.multiply(graph.vector(new double[] {0, 3}), graph.map(Op.SIN, v)));
    assertThat(Analysis.highest(graph, Ito.diagonalOfJacobian(graph, drift, x))).isEqualTo(3);
    assertThat(Analysis.highest(graph, drift)).isInfinite();
  }
}
