package mlp.internal.scheme;

import java.util.List;
import mlp.internal.model.Model;

/**
 * One terminal sample: g(X_T), with the gradient (g(X_T) − g(x)) Z_T in weight form, or ∇_x g(X_T)
 * in pathwise form. In weight form it finds g(x) in the point's anchor.
 */
final class Terminal extends Term {
  private final boolean weighted;
  private final boolean differentiated;
  private final boolean mirrored;

  Terminal(Model model, boolean gradient, boolean mirrored) {
    super(model.estimateRows(gradient), model.dynamics().drawsPerPath(), List.of());
    this.weighted = gradient && !model.pathwise();
    this.differentiated = gradient && model.pathwise();
    this.mirrored = mirrored;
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
