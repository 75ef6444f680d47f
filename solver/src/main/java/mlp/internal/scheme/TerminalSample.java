package mlp.internal.scheme;

import java.util.List;
import mlp.internal.model.GradientForm;
import mlp.internal.model.Model;
import mlp.internal.model.TileLayout;

/**
 * One terminal sample: g(X_T), with the gradient (g(X_T) − g(x)) Z_T in weight form, or ∇_x g(X_T)
 * in pathwise form. In weight form it finds g(x) in the point's anchor.
 *
 * <p>A mirrored sample is the mean over a path and its mirror image. At the top it ends with g of
 * the first path alone, which shows how much the mirror cancels.
 */
final class TerminalSample extends Term {
  private final boolean weighted;
  private final boolean differentiated;
  private final boolean mirrored;

  /** Where the sample at the second point, or the plain one, follows the estimate. */
  private final int extraRow;

  private final Extra extra;

  private enum Extra {
    NOTHING,
    PLAIN_VALUES,
    SECOND_POINT
  }

  private TerminalSample(Model model, boolean gradient, boolean mirrored, Extra extra) {
    super(
        model.layout().estimateRows(gradient) + (extra == Extra.NOTHING ? 0 : model.unknowns()),
        (extra == Extra.SECOND_POINT ? 2 : 1) * model.dynamics().drawsPerPath(),
        List.of());
    this.weighted = gradient && model.form() == GradientForm.WEIGHT;
    this.differentiated = gradient && model.form().differentiatesG();
    this.mirrored = mirrored;
    this.extraRow = model.layout().estimateRows(gradient);
    this.extra = extra;
  }

  static TerminalSample top(Model model, boolean mirrored) {
    return new TerminalSample(model, true, mirrored, mirrored ? Extra.PLAIN_VALUES : Extra.NOTHING);
  }

  /** With {@code joint}, it samples a non-local equation's second point too. */
  static TerminalSample inner(Model model, boolean mirrored, boolean joint) {
    TileLayout layout = model.layout();
    return new TerminalSample(
        model,
        layout.innerGradient(),
        mirrored,
        joint && layout.nonlocal() ? Extra.SECOND_POINT : Extra.NOTHING);
  }

  @Override
  public void prepare(Sampler sampler, int at) {
    if (weighted) {
      sampler.anchorAtG(at);
    }
  }

  @Override
  void sample(Sampler sampler, int at, int weight, int out) {
    sampleAt(sampler, at, weight, true, out);
    if (extra == Extra.SECOND_POINT) {
      sampleAt(sampler, sampler.second(at), weight, false, sampler.row(out, extraRow));
    }
  }

  private void sampleAt(Sampler sampler, int at, int weight, boolean gradient, int out) {
    int leg = sampler.legToHorizon(at);
    int share = mirrored ? sampler.half(weight) : weight;
    add(sampler, at, leg, share, gradient, out);
    if (extra == Extra.PLAIN_VALUES) {
      // At the top, the values in out start as zeros, so they now hold half of g.
      sampler.addTwice(out, sampler.row(out, extraRow));
    }
    if (mirrored) {
      sampler.mirror(at, leg);
      add(sampler, at, leg, share, gradient, out);
    }
    sampler.release(leg);
  }

  void add(Sampler sampler, int at, int leg, int weight, boolean gradient, int out) {
    int g =
        gradient && differentiated
            ? sampler.gAddingGradient(at, leg, weight, out)
            : sampler.g(sampler.end(leg));
    sampler.integrands().addCarried(leg, g, weight, true, out);
    if (gradient && weighted) {
      sampler.integrands().addWeightedG(at, leg, g, weight, out);
    }
  }
}
