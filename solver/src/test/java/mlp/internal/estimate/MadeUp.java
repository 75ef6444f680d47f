package mlp.internal.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import mlp.Runs;
import mlp.Status;
import mlp.internal.answer.Answer;
import mlp.internal.block.Outcome;
import mlp.internal.block.Worker;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.kernel.Kernels;
import mlp.internal.model.Formulas;
import mlp.internal.model.Model;
import mlp.internal.model.Names;
import mlp.internal.model.Semilinear;
import mlp.internal.model.WayBack;
import mlp.internal.operator.LinearTerms;
import mlp.internal.series.Preparation;
import mlp.internal.series.Problem;
import mlp.internal.series.Round;
import mlp.internal.series.Series;
import mlp.internal.transform.Candidate;
import mlp.internal.transform.Transform;

/** Transforms and candidates for tests, and a way to run them without an engine. */
final class MadeUp {
  private MadeUp() {}

  /** What the answer says of a made-up transform. */
  record Named(String name) implements Answer.Report {}

  /** A transform that is one function. */
  record Rewrite(String name, Function<Model, Rewriting> rewrite) implements Transform {
    @Override
    public Rewriting apply(Model model) {
      return rewrite.apply(model);
    }

    @Override
    public long draws() {
      return 1000;
    }

    @Override
    public Answer.Report report(int unknown, double offset, double without, double with) {
      return new Named(name);
    }
  }

  /** A candidate that gives this transform, or nothing if that is null. */
  record Offer(String key, double work, double draws, boolean isRequired, Transform transform)
      implements Candidate {
    static Offer of(String key, double work, Transform transform) {
      return new Offer(key, work, 0, false, transform);
    }

    @Override
    public Words words() {
      return new Words(key, "preparing " + key, key + " found nothing", key);
    }

    @Override
    public double work(Model model) {
      return work;
    }

    @Override
    public double draws(Model model) {
      return draws;
    }

    @Override
    public double bytes(Model model) {
      return 0;
    }

    @Override
    public byte[] prepare(Model model, Kernel kernel, Runnable checkCancelled) {
      return new byte[transform == null ? 0 : 1];
    }

    @Override
    public Transform read(byte[] prepared) {
      return transform;
    }
  }

  /** One unknown's formulas, with something added to f and to g. */
  private record Plus(
      Formulas formulas, BiFunction<Graph, Inputs, Node> toF, BiFunction<Graph, Node, Node> toG)
      implements Formulas {
    @Override
    public List<Node> f(Graph graph, Inputs at) {
      return List.of(graph.add(formulas.f(graph, at).get(0), toF.apply(graph, at)));
    }

    @Override
    public List<Node> g(Graph graph, Node x) {
      return List.of(graph.add(formulas.g(graph, x).get(0), toG.apply(graph, x)));
    }
  }

  private static Node read(Model model, Graph graph, Node x, String formula) {
    return Names.constants(model.spec().equation(), graph).bind("x", () -> x).number("", formula);
  }

  /** For f = 0: subtracts a control variate from g, whose solution and gradient are known. */
  static Transform control(String formula, double... known) {
    return new Rewrite(
        "less " + formula,
        model -> {
          Semilinear old = model.equation();
          Formulas less =
              new Plus(
                  old.formulas(),
                  (graph, at) -> graph.constant(0),
                  (graph, x) -> read(model, graph, x, "-(" + formula + ")"));
          return new Transform.Rewriting(
              new Semilinear(old.operator(), less, Set.of()), new WayBack(known));
        });
  }

  /** Moves b ∂u/∂x + a u + h(x) from f into the paths. */
  static Transform intoPaths(double b, double a, String h) {
    return new Rewrite(
        "with terms in the paths",
        model -> {
          LinearTerms terms =
              (graph, t, x) ->
                  new LinearTerms.Values(
                      graph.constant(b),
                      List.of(graph.constant(a)),
                      List.of(read(model, graph, x, h)));
          BiFunction<Graph, Formulas.Inputs, Node> taken =
              (graph, at) -> {
                Node slope = graph.times(graph.constant(b), graph.total(at.du().get(0), 1));
                Node linear = graph.add(slope, graph.times(graph.constant(a), at.u().get(0)));
                return graph.multiply(-1, graph.add(linear, read(model, graph, at.x(), h)));
              };
          Semilinear old = model.equation();
          Formulas rest = new Plus(old.formulas(), taken, (graph, x) -> graph.constant(0));
          return new Transform.Rewriting(
              new Semilinear(old.operator().plus(terms), rest, Set.of()), WayBack.NONE);
        });
  }

  /** Runs a race to its end, and adds the key of each candidate that was prepared to a list. */
  static Realisation race(Problem problem, List<Candidate> candidates, List<String> prepared) {
    Kernel kernel = Kernels.select(KernelChoice.AUTO).kernel();
    Progression<Realisation> next = new Race(problem, problem, candidates, 0, false).start();
    while (next instanceof Progression.Waiting<Realisation> waiting) {
      for (Preparation each : waiting.preparations()) {
        prepared.add(each.candidate.key());
        each.finish(each.candidate.prepare(each.problem.model(), kernel, () -> {}));
      }
      waiting.rounds().forEach(round -> compute(round, kernel));
      next = waiting.next().get();
    }
    return ((Progression.Done<Realisation>) next).result();
  }

  static void assertRow(Realisation result, int row, double truth) {
    assertThat(result.ending().status()).as(result.ending().message()).isEqualTo(Status.OK);
    double band = Runs.BAND * Math.sqrt(result.squaredError(row)) + result.bias()[row];
    assertThat(band).isLessThan(0.1 * (1 + Math.abs(truth)));
    assertThat(result.estimate(row)).isCloseTo(truth, within(band + 1e-12));
  }

  private static void compute(Round round, Kernel kernel) {
    Map<Series, Worker> workers = new HashMap<>();
    for (Round.Entry entry : round.entries()) {
      Worker worker =
          workers.computeIfAbsent(
              entry.series(),
              own -> Worker.of(own.problem()::model, own.variant(), kernel, () -> false));
      Outcome outcome = worker.run(entry.block(), List.of(), null);
      if (outcome.failure() != null) {
        round.fail(outcome.failure());
        return;
      }
      entry.series().add(entry.block(), outcome);
    }
  }
}
