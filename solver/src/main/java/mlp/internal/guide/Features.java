package mlp.internal.guide;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.formula.Printer;
import mlp.internal.formula.Scope;
import mlp.internal.formula.Smoothing;
import mlp.internal.formula.Structure;
import mlp.internal.formula.UnsupportedFormula;
import mlp.internal.kernel.Op;
import mlp.internal.model.Formulas;
import mlp.internal.model.JobFormulas;
import mlp.internal.model.Model;
import mlp.internal.model.Names;
import mlp.internal.spec.Key;
import mlp.internal.spec.ProcessSpec;
import mlp.internal.spec.SpecException;
import org.jspecify.annotations.Nullable;

/**
 * The smooth functions of x from which a guess is made.
 *
 * @param splined those that the splines take, perhaps through their logarithms
 * @param unbounded whether g is
 */
record Features(
    List<Expression> plain, List<Expression> splined, boolean unbounded, List<String> names) {
  /** Tuned: a kink is rounded off over this part of its argument's median size. */
  static final double ROUNDING = 0.15;

  /** The candidates, in order of importance; each expression is of (t, x). */
  static Features of(Model model, Kinks kinks) {
    Graph graph = new Graph();
    Node t = graph.variable(Node.SCALAR);
    Node x = graph.variable(model.dimension());
    Formulas formulas = new JobFormulas(model.spec(), model.generator().sde());
    List<Node> g = formulas.g(graph, x);
    List<String> given = model.spec().method().values().formulas(Key.FEATURES);
    Scope scope = Names.constants(model.spec().equation(), graph).bind("x", () -> x);
    List<Node> found =
        given.isEmpty()
            ? find(model, graph, formulas, g, t, x)
            : IntStream.range(0, given.size())
                .mapToObj(i -> scope.number(key(Key.FEATURES, given, i), given.get(i)))
                .toList();
    Features features =
        new Features(
            new ArrayList<>(),
            new ArrayList<>(),
            Arrays.stream(model.traits().ranges()).anyMatch(Double::isInfinite),
            new ArrayList<>());

    for (int i = 0; i < found.size(); i++) {
      Node feature =
          Smoothing.of(
              graph,
              found.get(i),
              List.of(x),
              gap -> kinks.width(new Expression(gap, List.of(t, x)), 0.5, ROUNDING));
      String flaw = flaw(model, graph, feature, t, x);
      if (flaw != null && !given.isEmpty()) {
        throw new SpecException(key(Key.FEATURES, given, i), flaw);
      }
      if (flaw == null) {
        // Sums of prices are skewed, and spread over orders of magnitude.
        boolean logarithm =
            model.domain().positive()
                && new Analysis(graph, List.of(feature), List.of(x), model.domain())
                    .interval(feature)
                    .positive();
        features.splined.add(
            new Expression(logarithm ? graph.map(Op.LOG, feature) : feature, List.of(t, x)));
        features.names.add(given.isEmpty() ? Printer.text(found.get(i), x) : given.get(i));
        features.plain.add(new Expression(feature, List.of(t, x)));
      }
    }
    return features;
  }

  /** Those that also enter linearly, so that the guess can grow as an unbounded g does. */
  List<Expression> growth() {
    return unbounded ? plain : List.of();
  }

  static String key(Key key, List<String> list, int index) {
    return key.path() + (list.size() == 1 ? "" : "[" + (index + 1) + "]");
  }

  private static List<Node> find(
      Model model, Graph graph, Formulas formulas, List<Node> g, Node t, Node x) {
    int d = model.dimension();
    Node u = graph.variable(Node.SCALAR);
    Node du = graph.variable(d);
    List<Node> f =
        formulas.f(
            graph,
            Formulas.Inputs.local(
                t,
                x,
                Collections.nCopies(model.unknowns(), u),
                Collections.nCopies(model.unknowns(), du)));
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
  static @Nullable String flaw(Model model, Graph graph, Node formula, Node t, Node x) {
    Interval times =
        Interval.of(
            Math.ulp(model.timeline().horizon()), Math.nextDown(model.timeline().horizon()));
    String singularity =
        new Analysis(graph, List.of(formula), Map.of(x, model.domain(), t, times)).singularity();
    if (singularity != null) {
      return "must be twice differentiable everywhere, but may have a pole, by " + singularity;
    }
    try {
      Derivatives.of(graph, model.generator().sde().ito(graph, t, x).generator(formula), x);
      return null;
    } catch (UnsupportedFormula unsupported) {
      return "cannot be differentiated twice, since it holds " + unsupported.getMessage();
    }
  }

  Features only(List<Integer> kept) {
    return new Features(
        kept.stream().map(plain::get).toList(),
        kept.stream().map(splined::get).toList(),
        unbounded,
        kept.stream().map(names::get).toList());
  }
}
