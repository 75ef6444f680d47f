package mlp.internal.sensitivity;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import mlp.internal.block.Block;
import mlp.internal.block.Moments;
import mlp.internal.block.Tally;
import mlp.internal.difference.Direction;
import mlp.internal.difference.Unavailable;
import mlp.internal.estimate.Host;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Counterparts;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.formula.RangeHazards;
import mlp.internal.formula.Routine;
import mlp.internal.formula.UnsupportedFormula;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Model;
import mlp.internal.path.Dynamics;
import mlp.internal.scheme.Scheme;
import mlp.internal.series.Problem;
import mlp.internal.spec.Bytes;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.SpecException;
import org.jspecify.annotations.Nullable;

/**
 * The terminal term's derivatives along many directions at once, in place of their narrow twins. It
 * needs paths of one exact step, so that a sample is one formula of its normal numbers.
 *
 * <p>That formula is taken at a case in which each direction has moved by a different part of its
 * width. There no two parameters are equal and none is 0, so all its twins compile alike.
 */
final class ReverseSweep implements Serializable {
  private static final long serialVersionUID = 1;

  /** Tuned by timing: a sweep takes about as long as so many twins. */
  static final int TWINS_OF_SWEEP = 3;

  private static final int OUT = 4;

  private final Problem host;
  private final boolean mirrored;

  /** With their widths. Those of one group follow each other. */
  private final LinkedHashMap<Direction, Double> asked;

  private transient @Nullable Compiled compiled;

  /** The rows hold each of the directions in turn, for one unknown after another. */
  private record Compiled(Program program, List<String> names) {}

  private ReverseSweep(Problem host, boolean mirrored, Map<Direction, Double> widths) {
    this.host = host;
    this.mirrored = mirrored;
    this.asked = new LinkedHashMap<>(widths);
  }

  /** Null unless it can take enough of the directions to pay. */
  static @Nullable ReverseSweep of(Host host, Map<Direction, Double> widths) {
    Model model = host.problem.model();
    if (widths.size() <= TWINS_OF_SWEEP
        || model.back().logarithm() != null
        || !(model.dynamics() instanceof Dynamics.OneFormula)) {
      return null;
    }
    ReverseSweep sweep =
        new ReverseSweep(
            host.problem, host.series(Scheme.TERMINAL, 0).variant().mirrored(), widths);
    try {
      return sweep.names().size() > TWINS_OF_SWEEP ? sweep : null;
    } catch (SpecException | UnsupportedFormula | Unavailable | Problem.LostTransform together) {
      return null;
    }
  }

  /** Of the directions that it takes. */
  List<String> names() {
    return compiled().names();
  }

  private synchronized Compiled compiled() {
    if (compiled == null) {
      compiled = compile();
    }
    return compiled;
  }

  private Compiled compile() {
    CaseSpec moved = host.spec();
    int index = 0;
    for (Map.Entry<Direction, Double> each : asked.entrySet()) {
      moved = each.getKey().moved(moved, each.getValue() * ++index / asked.size() / asked.size());
    }
    CaseSpec generic = moved;
    Graph graph = new Graph();
    List<Node> samples = samples(graph, generic);
    Counterparts counterparts = new Counterparts(graph, samples);
    List<Counterparts.Changes> sets = new ArrayList<>();
    List<List<Direction>> taken = new ArrayList<>();
    for (List<Direction> group :
        asked.keySet().stream()
            .collect(
                Collectors.groupingBy(Direction::group, LinkedHashMap::new, Collectors.toList()))
            .values()) {
      double[] widths =
          group.stream().mapToDouble(each -> Objects.requireNonNull(asked.get(each))).toArray();
      Counterparts.Changes changes =
          counterparts.compare(
              j -> samples(new Graph(), group.get(j).moved(generic, widths[j])), widths);
      if (changes != null) {
        sets.add(changes);
        taken.add(group);
      }
    }
    Model model = host.model();
    Node noise = graph.argument(0, 0, model.dynamics().drawsPerPath());
    // A number that has left the range of doubles on its way must fail the block.
    Node guard =
        new RangeHazards(graph, samples, new Analysis(graph, samples, List.of(noise), Interval.ANY))
            .oneUnlessStruck();
    Program.Builder program = Program.of(graph);
    int row = 0;
    for (int k = 0; k < samples.size(); k++) {
      List<Node> derivatives = counterparts.derivatives(k, sets);
      for (int set = 0; set < sets.size(); set++) {
        int size = taken.get(set).size();
        program.set(
            graph.argument(OUT, row, size == 1 ? Node.SCALAR : size),
            graph.multiply(guard, derivatives.get(set)));
        row += size;
      }
    }
    return new Compiled(
        program.compile(), taken.stream().flatMap(List::stream).map(Direction::name).toList());
  }

  private List<Node> samples(Graph graph, CaseSpec spec) {
    Model model = host.near(spec).model();
    if (!(model.dynamics() instanceof Dynamics.OneFormula paths)) {
      throw new Unavailable("the paths of a twin take steps");
    }
    double[] signs = mirrored ? new double[] {1, -1} : new double[] {1};
    List<Node> sums = new ArrayList<>(Collections.nCopies(model.unknowns(), graph.constant(0)));
    for (double sign : signs) {
      Node end =
          paths.end(
              graph,
              graph.vector(model.start()),
              graph.constant(sign * Math.sqrt(model.remaining())));
      List<Node> g = model.equation().formulas().g(graph, end);
      IntStream.range(0, g.size()).forEach(k -> sums.set(k, graph.add(sums.get(k), g.get(k))));
    }
    return sums.stream().map(sum -> graph.multiply(model.scale() / signs.length, sum)).toList();
  }

  /** One block, of whose rows some derivatives take theirs. */
  record Run(
      ReverseSweep sweep, String hostName, Block block, List<TwinRows> members, double workPerDraw)
      implements RowsTask {
    @Override
    public String name() {
      return "sensitivities "
          + SensitivityRun.VERSION
          + " on "
          + hostName
          + ", "
          + block.name()
          + ": sweep of "
          + sweep.asked.entrySet().stream()
              .map(each -> each.getKey().name() + " " + Double.toHexString(each.getValue()))
              .toList();
    }

    @Override
    public double draws() {
      return (double) block.count() * sweep.host.model().dynamics().drawsPerPath();
    }

    @Override
    public double work() {
      return draws() * workPerDraw * TwinTask.WORK_OF_TWIN * TWINS_OF_SWEEP;
    }

    private int rows() {
      return sweep.host.model().unknowns() * sweep.names().size();
    }

    @Override
    public double outputBytes() {
      return 4.0 * Double.BYTES * rows();
    }

    @Override
    public void run(Kernel kernel, Runnable checkCancelled, Bytes.Writer out) {
      Model model = sweep.host.model();
      Workspace tiles = new Workspace(kernel, model.lanes());
      Routine routine = sweep.compiled().program().bindFused(tiles);
      int normals = model.dynamics().drawsPerPath();
      int noise = tiles.push(normals);
      int rows = tiles.pushZeros(rows());
      Tally tally = new Tally(tiles, rows, rows(), 1, true);
      tiles.seed(block.key(model.spec().method().seed()));
      for (long first = 0; first < block.count(); first += tiles.lanes()) {
        checkCancelled.run();
        tiles.normals(noise, normals);
        routine.run(noise, 0, 0, 0, rows);
        tally.take((int) Math.min(tiles.lanes(), block.count() - first));
      }
      Moments moments = Moments.blank(block.count(), rows(), rows());
      tally.writeTo(moments, 0);
      out.numbers(moments.numbers());
    }

    @Override
    public List<Part> read(byte[] result) {
      Moments all = Moments.of(block.count(), new Bytes.Reader(result).array(), rows());
      List<String> names = sweep.names();
      return members.stream()
          .map(
              member ->
                  Part.of(
                      all.rows(
                          IntStream.range(0, member.unknowns())
                              .map(k -> k * names.size() + names.indexOf(member.name()))
                              .toArray()),
                      null))
          .toList();
    }
  }
}
