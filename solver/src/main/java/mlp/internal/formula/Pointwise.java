package mlp.internal.formula;

import java.util.List;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.kernel.Workspace;

/** Evaluates expressions at points that are given as arrays, for work outside the samples. */
public final class Pointwise {
  private final Workspace tiles;
  private final Routine routine;
  private final int outputRows;

  /** The expressions read the rows of a point as argument 0. */
  public Pointwise(Graph graph, List<Node> outputs, Kernel kernel, int lanes) {
    this.outputRows = outputs.stream().mapToInt(Node::rows).sum();
    this.tiles = new Workspace(kernel, lanes);
    this.routine = compile(graph, outputs).bind(tiles);
  }

  /** For a few points. */
  public Pointwise(Graph graph, List<Node> outputs) {
    this(graph, outputs, ScalarKernel.INSTANCE, 16);
  }

  /** The program that would evaluate these expressions. */
  public static Program compile(Graph graph, List<Node> outputs) {
    Program.Builder program = Program.of(graph);
    int rows = 0;
    for (Node output : outputs) {
      program.set(graph.argument(1, rows, output.length()), output);
      rows += output.rows();
    }
    return program.compile();
  }

  /** Both are indexed [row][point]; the outputs' rows follow each other. */
  public double[][] at(double[]... inputs) {
    int count = inputs[0].length;
    double[][] outputs = new double[outputRows][count];
    int in = tiles.pushZeros(inputs.length);
    int out = tiles.push(outputRows);
    for (int done = 0; done < count; done += tiles.lanes()) {
      int lanes = Math.min(tiles.lanes(), count - done);
      for (int row = 0; row < inputs.length; row++) {
        System.arraycopy(inputs[row], done, tiles.cells(), tiles.row(in, row), lanes);
      }
      routine.run(in, out, 0);
      for (int row = 0; row < outputRows; row++) {
        System.arraycopy(tiles.cells(), tiles.row(out, row), outputs[row], done, lanes);
      }
    }
    tiles.pop(in);
    return outputs;
  }
}
