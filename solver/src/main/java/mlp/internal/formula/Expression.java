package mlp.internal.formula;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A formula as a function of its variables, which can be applied in any graph. */
public record Expression(Node result, List<Node> variables) {
  /** Variables beyond the values stay open. */
  public Node at(Graph graph, Node... values) {
    Map<Node, Node> replacements = new HashMap<>();
    for (int i = 0; i < variables.size(); i++) {
      replacements.put(
          variables.get(i),
          i < values.length ? values[i] : graph.variable(variables.get(i).length()));
    }
    return new Rewriter(graph, replacements).copy(result);
  }

  /** Says whether it depends on the variable with this index. */
  public boolean reads(int variable) {
    return result.reads(variables.get(variable));
  }

  /** Names an operation by which it may jump in the variable with this index, or returns null. */
  public @Nullable String jumpIn(int variable) {
    Graph graph = new Graph();
    Node[] copies = variables.stream().map(v -> graph.variable(v.length())).toArray(Node[]::new);
    return new Analysis(graph, List.of(at(graph, copies)), List.of(copies[variable]), Interval.ANY)
        .jump();
  }
}
