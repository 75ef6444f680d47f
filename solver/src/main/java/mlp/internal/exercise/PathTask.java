package mlp.internal.exercise;

import java.io.Serializable;
import mlp.internal.block.Moments;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.StreamKey;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Model;
import mlp.internal.series.Task;
import mlp.internal.spec.Bytes;

/** The moments of {@link PathBounds} over a block of tiles. */
record PathTask(Plan plan, Rule rule, long firstTile, int tiles) implements Task {
  /** What one series of paths shares. */
  record Plan(Compiled compiled, Design design, int halvings, int spokes, int repeat)
      implements Serializable {
    FitTask fit() {
      return new FitTask(compiled, design, halvings);
    }

    Schedule schedule() {
      return compiled.parts().schedule(halvings);
    }

    int lanes() {
      return compiled.parts().lanes(schedule());
    }

    double drawsOfPath() {
      return schedule().steps() * (2.0 * spokes + 1) * (compiled.parts().law().noise.rows() + 1);
    }

    /** Of one thread: the rule, and the nodes of a tile. */
    long bytes() {
      Model model = compiled.parts().model();
      return (long) fit().outputBytes()
          + 2L
              * Double.BYTES
              * lanes()
              * schedule().steps()
              * (model.quantities().rows() + model.dimension());
    }

    double workOfPath() {
      return schedule().steps() * (4.0 * spokes + 6) * compiled.workOfSample(design);
    }
  }

  /** The classic and the coupled scheme use the first few children of a seed's key. */
  private static final long BRANCH = 1 << 20;

  @Override
  public String name() {
    return plan.fit().name()
        + ", spokes "
        + plan.spokes()
        + ", repeat "
        + plan.repeat()
        + ", tiles "
        + firstTile
        + " + "
        + tiles;
  }

  @Override
  public boolean isFit() {
    return false;
  }

  long paths() {
    return (long) tiles * plan.lanes();
  }

  @Override
  public double draws() {
    return paths() * plan.drawsOfPath();
  }

  @Override
  public double work() {
    return paths() * plan.workOfPath();
  }

  @Override
  public double outputBytes() {
    return 4.0 * Double.BYTES * PathBounds.rows(plan.compiled().parts().model().quantities());
  }

  @Override
  public void run(Kernel kernel, Runnable checkCancelled, Bytes.Writer out) {
    Model model = plan.compiled().parts().model();
    int lanes = plan.lanes();
    PathBounds bounds =
        new PathBounds(
            plan.compiled(),
            plan.design(),
            plan.schedule(),
            rule,
            plan.spokes(),
            new Workspace(kernel, lanes));
    // A series that has led to another plan must not lend it its luck.
    StreamKey key =
        StreamKey.of(model.spec().method().seed())
            .child(BRANCH)
            .child(plan.repeat())
            .child(plan.halvings())
            .child(plan.design().points())
            .child(plan.spokes());
    double[][] samples = new double[PathBounds.rows(model.quantities())][lanes];
    Moments all = Moments.none(samples.length, samples.length);
    for (int tile = 0; tile < tiles; tile++) {
      bounds.sample(key.child(firstTile + tile), checkCancelled, samples);
      all = all.plus(Moments.of(samples));
    }
    out.numbers(all.numbers());
  }
}
