package mlp.internal.transform.guide.guess;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Ito;
import mlp.internal.formula.Node;
import mlp.internal.formula.Printer;
import mlp.internal.formula.Scope;
import mlp.internal.formula.Smoothing;
import mlp.internal.formula.Structure;
import mlp.internal.formula.UnsupportedFormula;
import mlp.internal.kernel.Op;
import mlp.internal.model.Formulas;
import mlp.internal.model.Model;
import mlp.internal.model.Names;
import mlp.internal.spec.Key;
import mlp.internal.spec.ProcessSpec;
import mlp.internal.spec.SpecException;
import org.jspecify.annotations.Nullable;

/**
 * The smooth functions of x from which a guess is made.
 *
 * @param unbounded whether g is
 * @param enriched whether they are for the second, richer fit
 */
public record Features(List<Feature> all, boolean unbounded, boolean enriched) {
  /**
   * One function of (t, x).
   *
   * @param splined what the splines take: the same, or its logarithm
   * @param derived whether it is the variance or the drift of another
   */
  public record Feature(Expression plain, Expression splined, String name, boolean derived) {}

  /** Tuned: a kink is rounded off over this part of its argument's median size. */
  public static final double ROUNDING = 0.15;

  /**
   * The features to try, in order of importance; each expression is of (t, x). A feature s moves as
   * a diffusion of its own only if its variance and its drift are functions of s. So the enriched
   * ones end with those two, for the first feature.
   */
  public static Features of(Model model, Kinks kinks, boolean enriched) {
    Graph graph = new Graph();
    Node t = graph.variable(Node.SCALAR);
    Node x = graph.variable(model.dimension());

    List<Node> g = model.equation().formulas().g(graph, x);
    List<String> given = model.spec().method().values().formulas(Key.FEATURES);
    Scope scope = Names.constants(model.spec().equation(), graph).bind("x", () -> x);
    List<Node> found =
        given.isEmpty()
            ? find(model, graph, g, t, x)
            : IntStream.range(0, given.size())
                .mapToObj(i -> scope.number(Key.FEATURES.entry(given, i), given.get(i)))
                .toList();
    List<Feature> all = new ArrayList<>();

    for (int i = 0; i < found.size(); i++) {
      Node feature =
          Smoothing.of(
              graph,
              found.get(i),
              List.of(x),
              gap -> kinks.width(new Expression(gap, List.of(t, x)), 0.5, ROUNDING));
      String flaw = flaw(model, graph, feature, t, x);
      if (flaw != null && !given.isEmpty()) {
        throw new SpecException(Key.FEATURES.entry(given, i), flaw);
      }
      if (flaw == null) {
        String name = given.isEmpty() ? Printer.text(found.get(i), x) : given.get(i);
        all.add(feature(model, graph, new Expression(feature, List.of(t, x)), name, false));
      }
    }
    if (enriched && given.isEmpty() && !all.isEmpty() && model.dimension() > 1) {
      Ito ito = model.operator().sde().ito(graph, t, x);
      Node first = all.get(0).plain().result();
      List<Node> motion = List.of(ito.covariation(first, first), ito.generator(first));
      for (int i = 0; i < motion.size(); i++) {
        if (motion.get(i).reads(x)
            && !readsKinkOfProcess(model, graph, motion.get(i), t, x)
            && flaw(model, graph, motion.get(i), t, x) == null) {
          String name = (i == 0 ? "the variance of " : "the drift of ") + all.get(0).name();
          all.add(feature(model, graph, new Expression(motion.get(i), List.of(t, x)), name, true));
        }
      }
    }
    return new Features(
        all, Arrays.stream(model.traits().ranges()).anyMatch(Double::isInfinite), enriched);
  }

  /** The residual of a guess with a kink would lack its local time, and so bias the answer. */
  private static boolean readsKinkOfProcess(
      Model model, Graph graph, Node formula, Node t, Node x) {
    return model.operator().sde().formulas().stream()
        .flatMap(coefficient -> graph.neededBy(List.of(coefficient.at(graph, t, x))).stream())
        .filter(
            part -> Structure.applies(graph, part, x, Set.of(Op.MIN, Op.MAX, Op.ABS, Op.SELECT)))
        .anyMatch(formula::reads);
  }

  private static Feature feature(
      Model model, Graph graph, Expression feature, String name, boolean derived) {
    Node value = feature.result();
    // Sums of prices are skewed, and spread over orders of magnitude.
    boolean logarithm =
        model.domain().positive()
            && new Analysis(
                    graph, List.of(value), feature.variables().subList(1, 2), model.domain())
                .interval(value)
                .positive();
    Expression splined =
        logarithm ? new Expression(graph.map(Op.LOG, value), feature.variables()) : feature;
    return new Feature(feature, splined, name, derived);
  }

  public List<Expression> splined() {
    return all.stream().map(Feature::splined).toList();
  }

  public boolean hasDerived() {
    return all.stream().anyMatch(Feature::derived);
  }

  /** A second fit that has no new feature takes a finer surface instead. */
  public boolean wantFinerCells() {
    return enriched && !hasDerived() && all.size() > 1;
  }

  public boolean isLogarithm(int index) {
    return !all.get(index).splined().equals(all.get(index).plain());
  }

  private static List<Node> find(Model model, Graph graph, List<Node> g, Node t, Node x) {
    int d = model.dimension();
    Node u = graph.variable(Node.SCALAR);
    Node du = graph.variable(d);
    List<Node> values = Collections.nCopies(model.unknowns(), u);
    List<Node> slopes = Collections.nCopies(model.unknowns(), du);
    List<Node> f = model.equation().lowerOrder(graph, Formulas.Inputs.local(t, x, values, slopes));
    List<Node> found =
        Stream.of(g, f)
            .flatMap(
                results ->
                    Structure.features(
                        graph, results, x, List.of(t, u, du), model.domain().positive())
                        .stream())
            .distinct()
            .toList();
    boolean readsX = graph.depends(g, List.of(x)) || graph.depends(f, List.of(x));
    boolean coupled =
        model.spec().process().type() == ProcessSpec.Type.EULER || graph.depends(f, List.of(du));
    // In one or two dimensions the coordinates themselves leave nothing out.
    return readsX && (d == 1 || (d == 2 && (coupled || found.size() > 2 || found.isEmpty())))
        ? IntStream.range(0, d).mapToObj(i -> graph.slice(x, i, Node.SCALAR)).toList()
        : found;
  }

  /** Why the generator cannot be applied to a formula of t and x, or null if it can. */
  public static @Nullable String flaw(Model model, Graph graph, Node formula, Node t, Node x) {
    Interval times =
        Interval.of(
            Math.ulp(model.timeline().horizon()), Math.nextDown(model.timeline().horizon()));
    String singularity =
        new Analysis(graph, List.of(formula), Map.of(x, model.domain(), t, times)).singularity();
    if (singularity != null) {
      return "must be twice differentiable everywhere, but may have a pole, by " + singularity;
    }
    try {
      Derivatives.of(graph, model.operator().sde().ito(graph, t, x).generator(formula), x);
      return null;
    } catch (UnsupportedFormula unsupported) {
      return "cannot be differentiated twice, since it holds " + unsupported.getMessage();
    }
  }

  public Features only(List<Integer> kept) {
    return new Features(kept.stream().map(all::get).toList(), unbounded, enriched);
  }
}
