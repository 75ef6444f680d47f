package mlp.internal.difference;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import mlp.internal.spec.Bytes;
import mlp.internal.spec.CaseSpec;
import org.jspecify.annotations.Nullable;

/**
 * The stencils for one direction, as a few samples of the job's own equation suggest them. They do
 * not depend on the seed.
 *
 * @param narrow null unless the samples seem smooth
 * @param nudge a tiny offset at which there is a twin
 * @param narrowBias for each unknown, what the width of the narrow stencil adds at most
 */
public record Widths(Stencil wide, @Nullable Stencil narrow, double nudge, double[] narrowBias) {
  /** Changes with anything that changes them. */
  static final int VERSION = 1;

  public static final String NO_DERIVATIVE = "u has a kink, a jump or an infinite slope there";

  /** The narrow width, over the distance in which the samples change by their own spread. */
  public static final double NARROW_PART = Neighbourhood.TINY;

  /** Tuned: the first width is this part of a parameter, so that no twin changes its sign. */
  private static final double FIRST_PART = 0.2;

  /** Tuned: the narrow width is taken within this factor of the tiny one, or not at all. */
  private static final double NARROW_RANGE = 1024;

  /** Tuned: later levels may amplify the curvature that the first two terms show. */
  private static final double SAFETY = 4;

  /** Throws {@link Unavailable} if the derivative does not exist, or no twin does. */
  static Widths of(FewSamples trial, Direction direction, boolean mayBeNarrow) {
    CaseSpec spec = trial.problem.spec();
    double scale = direction.scale(spec);
    Neighbourhood near = new Neighbourhood(offset -> trial.of(direction, offset), scale).resolved();
    List<Triple> close = near.close();
    // A parameter that is 0 may give the case other random numbers than all its twins.
    boolean inStep = close.stream().allMatch(WideSearch::bendsLittle);
    IntPredicate doubtful = k -> !inStep || close.get(k).mayHaveKink();
    requireSlope(near, doubtful);
    WideSearch search = new WideSearch(inStep ? near : near.nudged());
    int outwards =
        direction instanceof Direction.Parameter parameter ? parameter.value(spec) < 0 ? -1 : 1 : 0;
    Stencil wide = search.withinPlateau(search.find(FIRST_PART * scale, outwards));
    List<Triple> far = near.triples(wide.side(), 2 * Math.abs(wide.width()));
    requireSlope(
        near, k -> close.get(k).isSteeperThan(far.get(k), 2 * Math.abs(wide.width()) / near.tiny));
    // So small a number would have twins that differ by little more than their rounding.
    return with(near, wide, mayBeNarrow && inStep && scale > 1 / NARROW_RANGE, trial);
  }

  private static void requireSlope(Neighbourhood near, IntPredicate doubtful) {
    if (IntStream.range(0, near.close().size()).filter(doubtful).anyMatch(near::isRough)) {
      throw new Unavailable(NO_DERIVATIVE);
    }
  }

  /** For the Hessian. */
  static Widths of(FewSamples trial, Shifts shifts, boolean mayBeNarrow) {
    Neighbourhood near = new Neighbourhood(offset -> trial.of(shifts, offset), 1);
    Stencil wide =
        new WideSearch(near)
            .central(Shifts.FIRST_WIDTH)
            .orElseThrow(
                () ->
                    new Unavailable(
                        "u has a jump there, or f, g or the process has no value beside it"));
    // The signs cancel the bias of a narrow width.
    Widths found = with(near, wide, mayBeNarrow, trial);
    return new Widths(wide, found.narrow, found.nudge, new double[found.narrowBias.length]);
  }

  void write(Bytes.Writer out) {
    out.text(wide.kind().name())
        .number(wide.width())
        .number(narrow == null ? 0 : narrow.width())
        .number(nudge)
        .numbers(narrowBias);
  }

  static Widths read(Bytes.Reader in) {
    Stencil wide = new Stencil(Stencil.Kind.valueOf(in.text()), in.number());
    double narrow = in.number();
    return new Widths(
        wide,
        narrow == 0 ? null : new Stencil(Stencil.Kind.NARROW, narrow),
        in.number(),
        in.array());
  }

  private static Widths with(
      Neighbourhood near, Stencil wide, boolean mayBeNarrow, FewSamples trial) {
    List<Triple> close = near.close();
    // The samples change by their own spread over this many tiny spacings.
    double spacings =
        close.stream()
            .filter(each -> each.spread() > each.rounding())
            .mapToDouble(each -> each.spread() / Triple.rootMeanSquare(each.slopes()))
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    double part = Math.scalb(1.0, Math.getExponent(Math.min(1, Neighbourhood.TINY * spacings)));
    double nudge = (near.side < 0 ? -1 : 1) * near.tiny;
    boolean narrow =
        mayBeNarrow
            && part * NARROW_RANGE >= 1
            && isLipschitz(near, wide.side(), 2 * Math.abs(wide.width()) / WideSearch.NEARER);
    double[] bias =
        close.stream()
            .mapToDouble(
                each ->
                    SAFETY
                        * (part * Triple.upperLimit(each.bends()) + each.rounding() / 100 / part)
                        / near.tiny
                        / trial.problem.model().scale())
            .toArray();
    return new Widths(
        wide, narrow ? new Stencil(Stencil.Kind.NARROW, part * nudge) : null, nudge, bias);
  }

  /** Over a finite width, no sample may change much faster than the steepest does at once. */
  private static boolean isLipschitz(Neighbourhood near, int side, double width) {
    List<Triple> close = near.close();
    List<Triple> far = near.triples(side, width);
    return !far.isEmpty()
        && IntStream.range(0, far.size())
            .allMatch(
                k -> {
                  double steepest = Triple.largest(close.get(k).slopes()) + close.get(k).rounding();
                  return Triple.largest(far.get(k).slopes()) / width <= 2 * steepest / near.tiny
                      && Triple.rootMeanSquare(close.get(k).bends())
                          <= steepest / NARROW_RANGE + close.get(k).rounding();
                });
  }
}
