package mlp.internal.difference;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.model.Formulas;
import mlp.internal.model.Model;
import mlp.internal.model.Property;
import mlp.internal.model.SecondPoint;
import mlp.internal.operator.Dates;
import mlp.internal.operator.Sde;
import mlp.internal.operator.TimeFeatures;
import org.jspecify.annotations.Nullable;

/**
 * Says from the formulas whether each sample is continuous, so that its own derivative has the
 * right mean. In doubt it is not: a wide stencil only costs more, while a narrow one would miss a
 * jump in silence.
 */
public final class Smoothness {
  private final Model model;
  private final boolean continuous;
  private final boolean withoutKinks;

  /** The model of the job's own equation, if a formula of it may jump in t. */
  private final @Nullable Model jumpsInTime;

  private double @Nullable [] breakPoints;

  /** The model is the one that is sampled, and the other that of the job's own equation. */
  public Smoothness(Model model, Model stated) {
    this.model = model;
    boolean plain =
        model.spec().equation().code() == null
            && !model.operator().hasJumpsOrWalls()
            && model.form().differentiatesG()
            && !model.paths().differentiability().heavyWeight()
            && model.windows().timeChange() == null;
    List<Analysis> shapes =
        plain ? formulas(stated).map(each -> shape(each, false)).toList() : List.of();
    this.withoutKinks =
        plain && !model.has(Property.REMAINDER) && shapes.stream().noneMatch(Analysis::hasKink);
    this.jumpsInTime =
        plain && formulas(stated).anyMatch(each -> shape(each, true).roughness("") != null)
            ? stated
            : null;
    this.continuous =
        plain
            && (withoutKinks || !model.traits().readsGradient())
            && shapes.stream().allMatch(shape -> shape.roughness("") == null);
  }

  /** A random time that passes a date, a jump or a knot of a guess changes its sample at once. */
  public boolean ofValues(Model twin, Supplier<Model> statedTwin) {
    Dates dates = model.operator().dates();
    boolean sameTimes =
        twin.remaining() == model.remaining()
            && twin.spec().t() == model.spec().t()
            && twin.operator().dates().calendar().equals(dates.calendar());
    if (!continuous || jumpsInTime == null) {
      return continuous
          && (sameTimes || (!dates.interruptPaths() && !model.has(Property.REMAINDER)));
    }
    breakPoints = breakPoints == null ? breakPoints(jumpsInTime) : breakPoints;
    return sameTimes
        && breakPoints.length > 0
        && Arrays.equals(breakPoints, breakPoints(statedTwin.get()));
  }

  /** None if they are countless. */
  private static double[] breakPoints(Model stated) {
    return new TimeFeatures(formulas(stated).toList(), stated.timeline(), stated.remaining())
        .stepBreaks();
  }

  /** Says whether any direction could have a narrow stencil. */
  public boolean isContinuous() {
    return continuous;
  }

  public boolean ofGradients() {
    return withoutKinks;
  }

  /** The nodes of its formulas. A factor that is 0 takes those of its term away. */
  static int size(Model model) {
    Graph graph = new Graph();
    formulas(model).forEach(formula -> formula.at(graph));
    return graph.size();
  }

  /** The second variable of each is x. */
  private static Stream<Expression> formulas(Model model) {
    Graph graph = new Graph();
    int d = model.dimension();
    Formulas.Inputs at = Formulas.Inputs.variables(graph, model.unknowns(), d);
    List<Node> variables =
        Stream.of(List.of(at.t(), at.x(), at.y()), at.u(), at.du(), at.uy())
            .flatMap(List::stream)
            .toList();
    SecondPoint second = model.secondPoint();
    return Stream.of(
            Stream.concat(model.own().f(graph, at).stream(), model.own().g(graph, at.x()).stream())
                .map(node -> new Expression(node, variables)),
            model.operator().formulas().stream(),
            model.operator().dates().onPaths().stream()
                .flatMap(event -> event.formulas().values().stream()),
            Stream.ofNullable(second).map(y -> y.formula().expression()))
        .flatMap(Function.identity());
  }

  private Analysis shape(Expression formula, boolean inTime) {
    Graph graph = new Graph();
    Node[] variables =
        formula.variables().stream()
            .map(each -> graph.variable(each.length()))
            .toArray(Node[]::new);
    Map<Node, Interval> domains = new HashMap<>();
    for (int index = inTime ? Sde.T : Sde.X; index < variables.length; index++) {
      domains.put(variables[index], index == Sde.X ? model.domain() : Interval.ANY);
    }
    return new Analysis(graph, List.of(formula.at(graph, variables)), domains);
  }
}
