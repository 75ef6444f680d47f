package mlp.internal.transform.guide.guess;

import java.util.List;
import mlp.internal.formula.Node;
import mlp.internal.formula.Tabulated;

/**
 * Functions of the time alone.
 *
 * @param first the coefficient of its first row
 */
public record PathTable(Times times, double[][] coefficients, int first, int length)
    implements Table {
  @Override
  public List<Axis> axes() {
    return List.of();
  }

  @Override
  public Tabulated row(int row) {
    return new PathTable(times, coefficients, first + row, Node.SCALAR);
  }

  @Override
  public int degree(int argument) {
    return argument == 0 ? 1 : 0;
  }

  @Override
  public void derivativesAt(
      List<Integer> wanted, double[] cells, int out, int a, int b, int c, int lanes) {
    int rows = Math.max(1, length);
    double[] weights = new double[6];
    for (int lane = 0; lane < lanes; lane++) {
      int node = times.firstNode(cells[a + lane]);
      times.weigh(node, cells[a + lane], weights, 0);
      double[] start = coefficients[node];
      double[] middle = coefficients[node + 1];
      double[] end = coefficients[node + 2];
      for (int n = 0; n < wanted.size(); n++) {
        int w = wanted.get(n) == 0 ? 0 : 3;
        int to = out + n * rows * lanes + lane;
        for (int i = first; i < first + rows; i++, to += lanes) {
          cells[to] = weights[w] * start[i] + weights[w + 1] * middle[i] + weights[w + 2] * end[i];
        }
      }
    }
  }
}
