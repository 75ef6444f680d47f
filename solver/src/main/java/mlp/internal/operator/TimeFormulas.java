package mlp.internal.operator;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.formula.Envelope;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import mlp.internal.formula.Rewriter;
import mlp.internal.formula.Structure;

/** The parts of some formulas that read t alone, as functions of T − t. */
final class TimeFormulas {
  /** Tuned: a longer vector is not searched for windows, which takes rows² steps. */
  private static final int MOST_ROWS = 64;

  private final Graph graph = new Graph();
  private final Node root = graph.argument(0, 0, Node.SCALAR);
  private final Node t = graph.variable(Node.SCALAR);
  private final Timeline timeline;
  private final double remaining;
  private final List<Node> results;
  private final List<Node> others;

  /** The first variable of each formula is t. */
  TimeFormulas(List<Expression> formulas, Timeline timeline, double remaining) {
    this.timeline = timeline;
    this.remaining = remaining;
    this.results = formulas.stream().map(formula -> formula.at(graph, t)).toList();
    this.others =
        graph.neededBy(results).stream()
            .filter(node -> node.isVariable() && !node.equals(t))
            .toList();
  }

  double horizon() {
    return timeline.horizon();
  }

  double remaining() {
    return remaining;
  }

  /** The ends of so many even cells. */
  double[] scan(int cells) {
    return IntStream.rangeClosed(0, cells).mapToDouble(i -> remaining * i / cells).toArray();
  }

  List<Node> switches() {
    return Structure.switches(graph, results, t, others);
  }

  List<Node> phases() {
    return searchable(Structure.phases(graph, withEnvelopes(), t, others));
  }

  List<Node> sharpeners() {
    return searchable(Structure.sharpeners(graph, withEnvelopes(), t, others));
  }

  /** In exp(-x^2 - (t / w)^2) only the envelope has the pulse as a part. */
  private List<Node> withEnvelopes() {
    return Stream.concat(results.stream(), Envelope.of(graph, results, t, others).stream())
        .toList();
  }

  private static List<Node> searchable(List<Node> parts) {
    return parts.stream().filter(part -> part.rows() <= MOST_ROWS).toList();
  }

  Pointwise program(List<Node> parts) {
    Rewriter timed = new Rewriter(graph, Map.of(t, timeline.stepTime(graph, root)));
    return new Pointwise(graph, parts.stream().map(timed::copy).toList());
  }
}
