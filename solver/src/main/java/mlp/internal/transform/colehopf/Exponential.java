package mlp.internal.transform.colehopf;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import mlp.internal.formula.Affine;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.Op;
import mlp.internal.model.Formulas;
import mlp.internal.model.GradientChoice;
import mlp.internal.model.Logarithm;
import mlp.internal.model.Model;
import mlp.internal.model.Property;
import mlp.internal.model.Semilinear;
import mlp.internal.model.WayBack;
import mlp.internal.operator.LinearTerms;
import mlp.internal.operator.Operator;
import mlp.internal.spec.Key;
import mlp.internal.spec.MethodSpec;
import mlp.internal.transform.Transform;

/**
 * The equation for v = exp(−κ (u − shift)). If u has f = h + c·∇u − ½κ|σᵀ∇u|², then v has the f
 * c·∇v − κ h v, and a source that the paths carried becomes a potential likewise.
 *
 * @param rate κ
 * @param shift keeps v near 1
 */
record Exponential(double rate, double shift) implements Transform {
  @Override
  public Rewriting apply(Model model) {
    Operator operator = model.operator();
    Set<Property> properties = EnumSet.noneOf(Property.class);
    Stream.of(Property.REMAINDER, Property.COSTLY_STEPS)
        .filter(model::has)
        .forEach(properties::add);
    double[] offsets = new double[model.quantities().rows()];
    offsets[0] = shift;
    Operator linear =
        new Operator(
            operator.sde(),
            null,
            operator
                .withWallValues(1, (graph, t, x, values) -> List.of(of(graph, values.get(0))))
                .boundary(),
            operator.dates(),
            operator.terms().stream().<LinearTerms>map(terms -> new Terms(terms, rate)).toList(),
            null);
    return new Rewriting(
        new Semilinear(
            linear,
            new Rest(this, model.equation().formulas(), model.has(Property.SECOND_ORDER_F)),
            properties),
        new WayBack(new double[0], new Logarithm(rate, offsets), List.of()));
  }

  /** κ is the twin's own. */
  @Override
  public Optional<Rewriting> follow(Model made, Model twin) {
    QuadraticForm form = QuadraticForm.of(Model.of(twin.spec(), GradientChoice.Findings.NONE));
    return form.obstacle() == null
        ? Optional.of(new Exponential(form.rate(), shift).apply(twin))
        : Optional.empty();
  }

  @Override
  public MethodSpec turnedOff(MethodSpec method) {
    return method.with(Key.COLE_HOPF, MethodSpec.ColeHopf.OFF);
  }

  private Node of(Graph graph, Node u) {
    return graph.rounded(
        graph.map(Op.EXP, graph.multiply(-rate, graph.subtract(u, graph.constant(shift)))));
  }

  /** Those before it have no potential, since f does not read u. */
  private record Terms(LinearTerms before, double rate) implements LinearTerms {
    @Override
    public Values at(Graph graph, Node t, Node x) {
      return of(graph, before.at(graph, t, x));
    }

    @Override
    public Values inStep(Graph graph, Node t, Node x, Node normals, Node duration) {
      return of(graph, before.inStep(graph, t, x, normals, duration));
    }

    @Override
    public int leastCells() {
      return before.leastCells();
    }

    private Values of(Graph graph, Values values) {
      Node potential = graph.times(graph.constant(-rate), values.sources().get(0));
      return new Values(values.drift(), List.of(potential), List.of(graph.constant(0)));
    }

    @Override
    public List<Expression> formulas(int dimension) {
      return before.formulas(dimension);
    }

    @Override
    public boolean mayJump(int dimension) {
      return before.mayJump(dimension);
    }
  }

  /** With {@code onlySquare}, h and c are 0. */
  private record Rest(Exponential exponential, Formulas before, boolean onlySquare)
      implements Formulas {
    @Override
    public List<Node> f(Graph graph, Inputs v) {
      if (onlySquare) {
        return List.of(graph.constant(0));
      }
      Node p = graph.variable(v.x().length());
      Node f =
          before
              .f(graph, Inputs.local(v.t(), v.x(), List.of(graph.constant(0)), List.of(p)))
              .get(0);
      Node h = Affine.atZero(graph, f, List.of(p));
      Node c = Affine.atZero(graph, Derivatives.of(graph, f, p), List.of(p));
      return List.of(
          graph.add(
              graph.total(graph.times(c, v.du().get(0)), p.length()),
              graph.times(graph.times(graph.constant(-exponential.rate), h), v.u().get(0))));
    }

    @Override
    public List<Node> g(Graph graph, Node x) {
      return List.of(exponential.of(graph, before.g(graph, x).get(0)));
    }
  }

  @Override
  public String name() {
    return "Cole-Hopf " + ColeHopf.VERSION + " about " + Double.toHexString(shift);
  }

  @Override
  public List<String> methods() {
    return List.of("cole_hopf");
  }

  @Override
  public long draws() {
    return 0;
  }
}
