package mlp.internal.model;

import java.util.List;
import mlp.internal.formula.Expression;
import mlp.internal.operator.Sde;
import mlp.internal.operator.TimeFeatures;
import mlp.internal.operator.Timeline;
import mlp.internal.spec.CaseSpec;
import org.jspecify.annotations.Nullable;

/**
 * What short windows of time do to the samples of one equation. It evaluates f when first asked,
 * and the models at all resolutions share it.
 */
public final class Windows {
  private record Findings(@Nullable TimeChange timeChange, boolean escapeAScan) {}

  private static final Findings NONE = new Findings(null, false);

  private final CaseSpec spec;
  private final double[] start;
  private final Semilinear equation;
  private final Traits traits;

  /** Of the equation that a transform has made this one from. */
  private final @Nullable Windows source;

  private @Nullable Findings findings;

  Windows(
      CaseSpec spec, double[] start, Semilinear equation, Traits traits, @Nullable Windows source) {
    this.spec = spec;
    this.start = start;
    this.equation = equation;
    this.traits = traits;
    this.source = source;
  }

  /** The time in which the coupled scheme draws its random times, or null if that is t itself. */
  public @Nullable TimeChange timeChange() {
    return ofF().timeChange();
  }

  /** Says whether the random times, the steps or a quadrature follow windows that a scan misses. */
  public boolean changeSamples() {
    // A transform may have integrated a pulse of f.
    if (timeChange() != null
        || (source != null && (source.ofF().escapeAScan() || source.changeSamples()))) {
      return true;
    }
    List<Expression> formulas = equation.operator().formulas();
    return formulas.stream().anyMatch(formula -> formula.reads(Sde.T))
        && new TimeFeatures(formulas, timeline(), remaining()).changeSteps();
  }

  private synchronized Findings ofF() {
    if (findings == null) {
      boolean readable = spec.equation().code() == null && traits.readsPlace() && remaining() > 0;
      // A discount or a guess reads t too, but fixed states say nothing of where that matters.
      findings = readable && (source == null || source.timeChange() != null) ? examine() : NONE;
    }
    return findings;
  }

  private Findings examine() {
    Activity activity =
        new Activity(equation, start, spec.equation().unknowns().size(), remaining());
    TimeFeatures features = activity.features();
    if (features == null || features.areCountless()) {
      return NONE;
    }
    double[] ends = features.cells();
    double[] shares = spec.method().isClassic() ? null : activity.concentratedShares(ends);
    return new Findings(
        shares == null ? null : new TimeChange(ends, shares, features::isKink),
        features.escapeAScan());
  }

  private Timeline timeline() {
    return equation.operator().sde().timeline;
  }

  private double remaining() {
    return timeline().convert(spec.t());
  }
}
