package mlp.internal.probe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import mlp.internal.model.Model;
import mlp.internal.model.Property;
import mlp.internal.model.Ranges;
import mlp.internal.scheme.Scheme;
import mlp.internal.scheme.Term;
import mlp.internal.scheme.Trial;

/** Makes a {@link TailSurvey} from wide noise and from the formulas. It ignores the seed. */
public final class Surveyor {
  private final Model model;
  private final TailProbe probe;
  private final List<List<TailCurve>> curves = new ArrayList<>();

  /** For each unknown. The typical value of g is unscaled. */
  private final double[] typical;

  private final double[] sizes;
  private final double[] rareSpreads;

  private Surveyor(Model model) {
    this.model = model;
    this.probe = new TailProbe(model);
    this.typical = new double[model.unknowns()];
    this.sizes = new double[model.unknowns()];
    this.rareSpreads = new double[model.unknowns()];
  }

  public static TailSurvey survey(Model model) {
    Surveyor surveyor = new Surveyor(model);
    surveyor.add(Trial.Kind.TERMINAL);
    if (model.hasLargeLevels()) {
      surveyor.add(Trial.Kind.SOURCE);
    }
    return new TailSurvey(
        surveyor.curves,
        List.of(),
        surveyor.growth(),
        surveyor.sizes,
        surveyor.rareSpreads,
        false,
        surveyor.exponent());
  }

  /** For each unknown, the median of some ordinary terminal samples, unscaled. */
  public static double[] typicalG(Model model) {
    double[][] ordinary = new TailProbe(model).sample(Scheme.Variant.PLAIN.on(model).term(0), 1);
    return Arrays.stream(ordinary, 0, model.unknowns())
        .mapToDouble(samples -> Bulk.of(samples).median() / model.scale())
        .toArray();
  }

  private void add(Trial.Kind kind) {
    boolean terminal = kind == Trial.Kind.TERMINAL;
    Term term = Scheme.Variant.PLAIN.on(model).term(curves.size());
    double[][] ordinary = probe.sample(term, 1);
    List<Bulk> bulks = Arrays.stream(ordinary, 0, sizes.length).map(Bulk::of).toList();
    if (terminal) {
      Arrays.setAll(typical, k -> bulks.get(k).median() / model.scale());
    }
    List<TailCurve> wide = probe.curves(term, ordinary, bulks);
    Tails hidden = RareSearch.behindLeads(model, probe.kernel(), kind, typical);
    List<TailCurve> both = hidden == null ? wide : larger(wide, hidden.curves());
    curves.add(both);
    for (int k = 0; k < sizes.length; k++) {
      Bulk bulk = bulks.get(k);
      sizes[k] =
          Math.max(sizes[k], Math.abs(bulk.median()) + bulk.deviation() + both.get(k).missedBy(1));
      // Where f reads the solution, wide noise mostly shows the tails of the inner estimates.
      double spread =
          terminal || !model.traits().readsSolution()
              ? both.get(k).spread()
              : hidden == null ? 0 : hidden.spread(k);
      double usual = Bulk.trimmed(ordinary[k], bulk.median()).deviation();
      if (spread > TailSurvey.UPSETTING * usual) {
        rareSpreads[k] = Math.max(rareSpreads[k], spread);
      } else if (terminal && usual == 0 && Ranges.of(model, sizes).ofG()[k] > 0) {
        rareSpreads[k] = Double.POSITIVE_INFINITY;
      }
    }
  }

  private static List<TailCurve> larger(List<TailCurve> some, List<TailCurve> others) {
    return IntStream.range(0, some.size())
        .mapToObj(row -> some.get(row).max(others.get(row)))
        .toList();
  }

  private double growth() {
    if (!model.traits().readsSolution() || model.has(Property.FLAT_F)) {
      return 0;
    }
    double event =
        IntStream.range(0, sizes.length)
            .mapToDouble(
                k -> Arrays.stream(curves.get(0).get(k).sizes()).max().orElse(0) + sizes[k])
            .max()
            .orElseThrow();
    return Amplification.growth(model, typical, event > 0 ? event / model.scale() : 1);
  }

  private int exponent() {
    double[] exponents =
        Arrays.stream(sizes)
            .filter(size -> size > 0 && Double.isFinite(size))
            .map(size -> Math.getExponent(size))
            .sorted()
            .toArray();
    return exponents.length == 0 ? 0 : (int) (exponents[0] + exponents[exponents.length - 1]) / 2;
  }
}
