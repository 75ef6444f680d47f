package mlp.internal.exercise;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import mlp.internal.block.Moments;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.StreamKey;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Model;
import mlp.internal.model.Quantities;
import mlp.internal.series.Task;
import mlp.internal.spec.Bytes;
import org.jspecify.annotations.Nullable;

/** The moments of {@link PathBounds} over a block of tiles. */
record PathTask(Plan plan, Rule rule, long firstTile, int tiles) implements Task {
  /**
   * What one series of paths shares.
   *
   * @param sums null unless it bounds a derivative
   */
  record Plan(
      Compiled compiled,
      Design design,
      int halvings,
      int spokes,
      int repeat,
      @Nullable TwinBounds sums)
      implements Serializable {
    FitTask fit() {
      return new FitTask(compiled, design, halvings);
    }

    /** Its own, and then those of its twins. */
    List<FitTask> fits() {
      return Stream.concat(
              Stream.of(compiled), sums == null ? Stream.empty() : sums.twins().stream())
          .map(each -> new FitTask(each, design, halvings))
          .toList();
    }

    /** The rows that its samples bound. */
    Quantities quantities() {
      Quantities own = compiled.parts().model().quantities();
      return sums == null ? own : sums.quantities(own.unknowns());
    }

    private int nodes() {
      return sums == null ? 1 : sums.stencil().nodes();
    }

    PathBounds bind(Compiled own, Rule rule, Kernel kernel) {
      return new PathBounds(
          own,
          design,
          own.parts().schedule(halvings),
          rule,
          InnerMean.wholeFrames(own.parts().law(), spokes),
          new Workspace(kernel, lanes()));
    }

    Schedule schedule() {
      return compiled.parts().schedule(halvings);
    }

    int lanes() {
      return compiled.parts().lanes(schedule());
    }

    double drawsOfPath() {
      return nodes()
          * (double) schedule().steps()
          * (2.0 * spokes + 1)
          * (compiled.parts().law().noise.rows() + 1);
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
      return nodes()
          * (double) schedule().steps()
          * (4.0 * spokes + 6)
          * compiled.workOfSample(design);
    }
  }

  /** The classic and the coupled scheme use the first few children of a seed's key. */
  private static final long BRANCH = 1 << 20;

  @Override
  public String name() {
    TwinBounds sums = plan.sums();
    return (sums == null
            ? ""
            : "by "
                + sums.name()
                + " "
                + sums.stencil().name()
                + ", "
                + plan.fits().get(plan.fits().size() - 1).name()
                + ": ")
        + plan.fit().name()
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
    return 4.0 * Double.BYTES * PathBounds.rows(plan.quantities());
  }

  @Override
  public void run(Kernel kernel, Runnable checkCancelled, Bytes.Writer out) {
    Model model = plan.compiled().parts().model();
    int lanes = plan.lanes();
    PathBounds bounds = plan.bind(plan.compiled(), rule, kernel);
    // A series that has led to another plan must not lend it its luck.
    StreamKey key =
        StreamKey.of(model.spec().method().seed())
            .child(BRANCH)
            .child(plan.repeat())
            .child(plan.halvings())
            .child(plan.design().points())
            .child(plan.spokes());
    TwinBounds sums = plan.sums();
    // No tile has so high an index.
    TwinBounds.Bound twins =
        sums == null
            ? null
            : sums.new Bound(plan, rule, bounds, key.child(Long.MAX_VALUE - firstTile), kernel);
    double[][] samples = new double[PathBounds.rows(plan.quantities())][lanes];
    Moments all = Moments.none(samples.length, samples.length);
    for (int tile = 0; tile < tiles; tile++) {
      if (twins == null) {
        bounds.sample(key.child(firstTile + tile), checkCancelled, samples);
      } else {
        twins.sample(key.child(firstTile + tile), checkCancelled, samples);
      }
      all = all.plus(Moments.of(samples));
    }
    out.numbers(all.numbers());
  }
}
