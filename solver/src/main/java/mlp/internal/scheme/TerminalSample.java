package mlp.internal.scheme;

import java.util.List;
import mlp.internal.model.Model;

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
  private final int plainRow;

  private TerminalSample(Model model, boolean gradient, boolean mirrored, int plainRows) {
    super(model.estimateRows(gradient) + plainRows, model.dynamics().drawsPerPath(), List.of());
    this.weighted = gradient && !model.pathwise();
    this.differentiated = gradient && model.pathwise();
    this.mirrored = mirrored;
    this.plainRow = model.estimateRows(gradient);
  }

  static TerminalSample top(Model model, boolean mirrored) {
    return new TerminalSample(model, true, mirrored, mirrored ? model.unknowns() : 0);
  }

  /** It carries a gradient only if f reads it. */
  static TerminalSample inner(Model model, boolean mirrored) {
    return new TerminalSample(model, model.traits().readsGradient(), mirrored, 0);
  }

  @Override
  public void prepare(Sampler sampler, int at) {
    if (weighted) {
      sampler.anchorAtG(at);
    }
  }

  @Override
  void sample(Sampler sampler, int at, int weight, int out) {
    int leg = sampler.legToHorizon(at);
    int share = mirrored ? sampler.half(weight) : weight;
    add(sampler, at, leg, share, out);
    if (plainRow < rows()) {
      // At the top, the values in out start as zeros, so they now hold half of g.
      sampler.addTwice(out, sampler.row(out, plainRow));
    }
    if (mirrored) {
      sampler.mirror(at, leg);
      add(sampler, at, leg, share, out);
    }
    sampler.release(leg);
  }

  private void add(Sampler sampler, int at, int leg, int weight, int out) {
    int g =
        differentiated
            ? sampler.gAddingGradient(at, leg, weight, out)
            : sampler.g(sampler.end(leg));
    sampler.addValues(g, weight, out);
    if (weighted) {
      sampler.subtract(g, sampler.anchor(at));
      sampler.addTimesZ(at, leg, g, weight, out);
    }
  }
}
