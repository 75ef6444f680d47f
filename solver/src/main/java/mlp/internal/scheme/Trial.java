package mlp.internal.scheme;

import java.util.List;
import mlp.internal.model.Model;

/**
 * One path of a search for rare events: an estimate, followed by the path's end and its first Γ.
 */
public final class Trial extends Term {
  /** What is taken at the end of the path. */
  public enum Kind {
    /** g, at the horizon. */
    TERMINAL,
    /** f of a terminal sample, at a uniform time: level 0. */
    SOURCE,
    /** A terminal sample itself, at a uniform time. That is how g reaches the levels. */
    RELAY
  }

  private final Model model;
  private final Kind kind;
  private final TerminalSample terminal;

  public Trial(Model model, Kind kind) {
    super(
        model.quantities().rows() + model.layout().anchorRow() + 1,
        model.dynamics().drawsPerPath() + (kind == Kind.TERMINAL ? 0 : 1),
        kind == Kind.TERMINAL
            ? List.of()
            : List.of(new Mean(TerminalSample.inner(model, false, true), 1)));
    this.model = model;
    this.kind = kind;
    this.terminal = TerminalSample.top(model, false);
  }

  @Override
  public void prepare(Sampler sampler, int at) {
    terminal.prepare(sampler, at);
  }

  @Override
  void sample(Sampler sampler, int at, int weight, int out) {
    int leg =
        kind == Kind.TERMINAL
            ? sampler.legToHorizon(at)
            : sampler.legToRandomTime(TimeDensity.UNIFORM, 0, at, weight, false);
    int end = sampler.end(leg);
    if (kind == Kind.TERMINAL) {
      terminal.add(sampler, at, leg, weight, true, out);
    } else if (kind == Kind.SOURCE) {
      int f = sampler.f(end, sampler.sumOfMeans(means(), end));
      sampler.integrands().addOfF(at, leg, f, true, out);
    } else {
      sampler.integrands().addCarried(leg, sampler.sumOfMeans(means(), end), weight, true, out);
    }
    sampler
        .integrands()
        .copyEnd(leg, kind == Kind.TERMINAL, sampler.row(out, model.quantities().rows()));
    sampler.release(leg);
  }
}
