package mlp.internal.sensitivity;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import mlp.internal.difference.Direction;
import mlp.internal.difference.Twins;
import mlp.internal.difference.Unavailable;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Counterparts;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.formula.RangeHazards;
import mlp.internal.model.Model;
import mlp.internal.path.Dynamics;
import mlp.internal.series.Problem;
import mlp.internal.spec.CaseSpec;
import org.jspecify.annotations.Nullable;

/**
 * A case and a narrow twin for each of some directions, whose formulas a sweep compares. In that
 * case each direction has moved by a different part of its width. So no two parameters are equal
 * and none is 0, and all its twins compile alike.
 */
final class Neighbours {
  final Model model;
  private final Map<List<Direction>, List<Model>> groups = new LinkedHashMap<>();
  private final Map<Direction, Double> widths;

  /** Gives some results of a model, as nodes of a graph. */
  interface Formula extends BiFunction<Graph, Model, List<Node>> {}

  Neighbours(Problem host, Map<Direction, Double> widths) {
    this.widths = widths;
    CaseSpec moved = host.spec();
    int index = 0;
    for (Map.Entry<Direction, Double> each : widths.entrySet()) {
      index++;
      moved = each.getKey().moved(moved, each.getValue() * index / widths.size() / widths.size());
    }
    CaseSpec generic = moved;
    this.model = host.near(generic).model();
    for (List<Direction> group :
        widths.keySet().stream()
            .collect(
                Collectors.groupingBy(Direction::group, LinkedHashMap::new, Collectors.toList()))
            .values()) {
      groups.put(
          group,
          group.stream().map(each -> host.near(each.moved(generic, width(each))).model()).toList());
    }
  }

  private double width(Direction direction) {
    return Objects.requireNonNull(widths.get(direction));
  }

  static Dynamics.OneFormula paths(Model model) {
    if (model.dynamics() instanceof Dynamics.OneFormula paths) {
      return paths;
    }
    throw new Unavailable("the paths of a twin take steps");
  }

  /** The terminal sample of each unknown. */
  static List<Node> terminal(Graph graph, Model model, Node x, Node root, boolean mirrored) {
    Function<Node, List<Node>> g =
        signed -> model.equation().formulas().g(graph, paths(model).end(graph, x, signed));
    List<Node> own = g.apply(root);
    List<Node> images = mirrored ? g.apply(graph.multiply(-1, root)) : List.of();
    return IntStream.range(0, own.size())
        .mapToObj(
            k -> mirrored ? graph.multiply(0.5, graph.add(own.get(k), images.get(k))) : own.get(k))
        .toList();
  }

  /** In the order of the rows of {@link Compared#derivatives}. */
  List<String> names() {
    return groups.keySet().stream().flatMap(List::stream).map(Direction::name).toList();
  }

  /** Drops the groups whose twins differ in more than the constants of a formula. */
  void keepThoseAlikeIn(Formula formula) {
    Graph graph = new Graph();
    Counterparts own = new Counterparts(graph, formula.apply(graph, model));
    groups.entrySet().removeIf(group -> changes(own, formula, group) == null);
  }

  private Counterparts.@Nullable Changes changes(
      Counterparts own, Formula formula, Map.Entry<List<Direction>, List<Model>> group) {
    return own.compare(
        j -> formula.apply(new Graph(), group.getValue().get(j)),
        group.getKey().stream().mapToDouble(this::width).toArray());
  }

  /** A formula of the case, ready to be differentiated along all the directions. */
  final class Compared {
    final Graph graph = new Graph();
    final List<Node> results;
    private final Counterparts own;
    private final List<Counterparts.Changes> changes = new ArrayList<>();

    /** Throws {@link Unavailable} unless all twins are alike in it. */
    Compared(Formula formula) {
      this.results = formula.apply(graph, model);
      this.own = new Counterparts(graph, results);
      for (Map.Entry<List<Direction>, List<Model>> group : groups.entrySet()) {
        Counterparts.Changes found = changes(own, formula, group);
        if (found == null) {
          throw new Unavailable(Twins.OTHER_KIND);
        }
        changes.add(found);
      }
    }

    /** Of the sum of some results times their seeds, as one node for each group. */
    List<Node> derivatives(List<Node> some, List<Node> seeds) {
      return own.derivatives(some, seeds, changes);
    }

    /** Writes nodes to the rows of the last argument; NaN if a number left the range on its way. */
    Program writing(List<Node> rows, Map<Node, Interval> domains) {
      Node guard =
          new RangeHazards(graph, results, new Analysis(graph, results, domains)).oneUnlessStruck();
      Program.Builder program = Program.of(graph);
      int row = 0;
      for (Node run : rows) {
        program.set(graph.argument(4, row, run.length()), graph.multiply(guard, run));
        row += run.rows();
      }
      return program.compile();
    }
  }
}
