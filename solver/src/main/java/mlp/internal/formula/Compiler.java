package mlp.internal.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import mlp.internal.formula.Program.Output;
import mlp.internal.formula.TileProgram.Operation;
import mlp.internal.formula.TileProgram.Place;
import mlp.internal.kernel.Op;

/**
 * Orders a graph into operations. It joins a product to the sum that uses it, writes results
 * straight to their targets, and reuses scratch rows at once, which keeps a tile's work in the
 * cache.
 */
final class Compiler {
  private final List<Output> outputs;
  private final List<Node> nodes;
  private final Node one;
  private final Map<Node, Integer> uses = new HashMap<>();
  private final Map<Node, Place> places = new HashMap<>();
  private final Map<Integer, Deque<Place>> freeByRows = new HashMap<>();
  private final Set<Node> joinedProducts = new HashSet<>();
  private final List<Operation> operations = new ArrayList<>();
  private final List<Node> constants = new ArrayList<>();
  private int constantRows;
  private int scratchRows;

  Compiler(Graph graph, List<Output> outputs) {
    this.outputs = outputs;
    this.one = graph.constant(1);
    this.nodes = graph.neededBy(outputs.stream().map(Output::value).toList());
  }

  Program compile() {
    outputs.forEach(output -> uses.merge(output.value(), 1, Integer::sum));
    nodes.forEach(node -> node.arguments.forEach(a -> uses.merge(a, 1, Integer::sum)));
    for (Node node : nodes) {
      if (node.is(Op.ADD)) {
        node.arguments.stream()
            .filter(a -> a.is(Op.MULTIPLY) && a.rows() == node.rows() && usesOf(a) == 1)
            .findFirst()
            .ifPresent(joinedProducts::add);
      }
    }
    Map<Node, Place> targets = new HashMap<>();
    for (Output output : outputs) {
      if (isComputed(output.value())
          && !(output.value().kind instanceof Node.LookUp)
          && output.value().rows() == output.target().rows()) {
        targets.putIfAbsent(output.value(), placeOf(output.target()));
      }
    }
    places.putAll(targets);
    nodes.stream().filter(n -> isComputed(n) && !joinedProducts.contains(n)).forEach(this::emit);
    for (Output output : outputs) {
      Place target = placeOf(output.target());
      Place value = placeOf(output.value());
      if (!target.equals(value)) {
        operations.add(
            new Operation(new Node.Mapped(Op.MULTIPLY), target, List.of(value, placeOf(one))));
      }
    }
    return new TileProgram(operations, constants, scratchRows);
  }

  /** One operation gives all the derivatives of a table at one place. */
  private void emitLookUps(Node first, Tabulated table) {
    List<Node> together =
        nodes.stream()
            .filter(
                node ->
                    node.kind instanceof Node.LookUp other
                        && other.table().equals(table)
                        && node.arguments.equals(first.arguments))
            .toList();
    Place out = reserve(together.size() * first.rows());
    List<Integer> derivatives = new ArrayList<>();
    for (Node node : together) {
      places.put(
          node, new Place(out.slot(), out.row() + derivatives.size() * node.rows(), node.rows()));
      derivatives.addAll(((Node.LookUp) node.kind).derivatives());
    }
    operations.add(
        new Operation(
            new Node.LookUp(table, derivatives),
            out,
            first.arguments.stream().map(this::placeOf).toList()));
    together.forEach(node -> node.arguments.forEach(this::release));
  }

  private void emit(Node node) {
    if (node.kind instanceof Node.LookUp lookUp) {
      if (!places.containsKey(node)) {
        emitLookUps(node, lookUp.table());
      }
      return;
    }
    Node.Kind kind = node.kind;
    List<Node> arguments = node.arguments;
    for (int i = 0; i < node.arguments.size(); i++) {
      Node product = node.argument(i);
      if (joinedProducts.contains(product)) {
        kind = new Node.Mapped(Op.MULTIPLY_ADD);
        arguments = List.of(product.argument(0), product.argument(1), node.argument(1 - i));
      }
    }
    List<Place> operands = arguments.stream().map(this::placeOf).toList();
    boolean inPlace = kind instanceof Node.Mapped;
    if (inPlace) {
      arguments.forEach(this::release);
    }
    operations.add(
        new Operation(kind, places.computeIfAbsent(node, n -> reserve(n.rows())), operands));
    if (!inPlace) {
      arguments.forEach(this::release);
    }
  }

  private static boolean isComputed(Node node) {
    return !node.arguments.isEmpty() && !(node.kind instanceof Node.Slice);
  }

  private int usesOf(Node node) {
    return uses.getOrDefault(node, 0);
  }

  private Place placeOf(Node node) {
    if (node.kind instanceof Node.Argument argument) {
      return new Place(argument.slot(), argument.row(), node.rows());
    }
    if (node.kind instanceof Node.Slice slice) {
      Place whole = placeOf(node.argument(0));
      return new Place(whole.slot(), whole.row() + slice.from(), node.rows());
    }
    if (node.isConstant() && !places.containsKey(node)) {
      places.put(node, new Place(TileProgram.CONSTANTS, constantRows, node.rows()));
      constants.add(node);
      constantRows = Math.addExact(constantRows, node.rows());
    }
    return Objects.requireNonNull(places.get(node));
  }

  private Place reserve(int rows) {
    Place free = freeByRows.computeIfAbsent(rows, r -> new ArrayDeque<>()).poll();
    if (free != null) {
      return free;
    }
    scratchRows = Math.addExact(scratchRows, rows);
    return new Place(TileProgram.SCRATCH, scratchRows - rows, rows);
  }

  /**
   * What a slice looks into is never freed, so no operation writes over rows that it still reads.
   */
  private void release(Node node) {
    uses.merge(node, -1, Integer::sum);
    if (usesOf(node) == 0 && isComputed(node) && placeOf(node).slot() == TileProgram.SCRATCH) {
      freeByRows.computeIfAbsent(node.rows(), r -> new ArrayDeque<>()).push(placeOf(node));
    }
  }
}
