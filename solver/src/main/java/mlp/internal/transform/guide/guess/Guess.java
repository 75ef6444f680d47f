package mlp.internal.transform.guide.guess;

import java.util.List;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;

/** Builds û, one for each unknown, for the variables t and x of a graph. */
@FunctionalInterface
public interface Guess {
  List<Node> in(Graph graph, Node t, Node x);
}
