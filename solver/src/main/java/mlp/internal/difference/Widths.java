package mlp.internal.difference;

import java.util.List;
import java.util.stream.IntStream;
import mlp.internal.spec.Bytes;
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

  /** Tuned: with a second difference of this part of their spread, samples are nearly cubic. */
  private static final double MOST_BEND = 0.8;

  /** Tuned: twins that differ by less than this part of that spread show too few flips. */
  private static final double LEAST_CHANGE = 0.03;

  /** Tuned: only so small a width is doubted, and widened up to here. */
  private static final double SMALL = 0.05;

  /** Tuned: the narrow width is taken within this factor of the tiny one, or not at all. */
  private static final double NARROW_RANGE = 1024;

  /** Tuned: later levels may amplify the curvature that the first two terms show. */
  private static final double SAFETY = 4;

  /** Throws {@link Unavailable} if the derivative does not exist, or no twin does. */
  static Widths of(FewSamples trial, Direction direction, boolean mayBeNarrow) {
    double scale = direction.scale(trial.problem.spec());
    Neighbourhood near = new Neighbourhood(offset -> trial.of(direction, offset), scale);
    Stencil wide = wide(near, FIRST_PART * scale);
    List<Triple> far =
        furthest(
            near,
            wide.kind() == Stencil.Kind.CENTRAL ? 0 : (int) Math.signum(wide.width()),
            Math.abs(wide.width()));
    double spacings = 2 * Math.abs(wide.width()) / near.tiny;
    if (IntStream.range(0, far.size())
        .anyMatch(k -> near.close(k).mayBeRough(far.get(k), spacings) && near.isRough(k))) {
      throw new Unavailable(NO_DERIVATIVE);
    }
    if (direction instanceof Direction.Parameter parameter
        && wide.equals(new Stencil(Stencil.Kind.CENTRAL, FIRST_PART * scale))) {
      wide = widened(near, wide, parameter.value(trial.problem.spec()) < 0 ? -1 : 1);
    }
    // So small a number would have twins that differ by little more than their rounding.
    return with(near, wide, mayBeNarrow && scale > 1 / NARROW_RANGE);
  }

  /** For the Hessian. */
  static Widths of(FewSamples trial, Shifts shifts, boolean mayBeNarrow) {
    Neighbourhood near = new Neighbourhood(offset -> trial.of(shifts, offset), 1);
    Stencil wide = wide(near, Shifts.FIRST_WIDTH);
    if (wide.kind() != Stencil.Kind.CENTRAL) {
      throw new Unavailable("f, g or the process has no value next to the point");
    }
    return with(near, wide, mayBeNarrow);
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

  /** A central stencil is worth a quarter of the width of a one-sided one, for its lower noise. */
  private static Stencil wide(Neighbourhood near, double first) {
    for (double width = first; width > 4 * near.tiny; width /= 2) {
      if (near.side == 0 && fits(near, 0, width)) {
        return new Stencil(Stencil.Kind.CENTRAL, width);
      }
      for (int toward : near.side == 0 ? new int[] {1, -1} : new int[] {near.side}) {
        double own = near.side == 0 ? 4 * width : width;
        if (own <= first && near.at(-toward * 2 * width).isEmpty() && fits(near, toward, own)) {
          return new Stencil(Stencil.Kind.ONE_SIDED, toward * own);
        }
      }
    }
    throw new Unavailable(NO_DERIVATIVE);
  }

  /** Says whether the stencil's furthest twins exist, and its samples bend little. */
  private static boolean fits(Neighbourhood near, int toward, double width) {
    List<Triple> triples = furthest(near, toward, width);
    // Samples that a twin's other structure has put out of step say nothing of the width.
    return !triples.isEmpty()
        && IntStream.range(0, triples.size())
            .allMatch(k -> bendsLittle(triples.get(k)) || !bendsLittle(near.close(k)));
  }

  /** The two ends of a stencil, and its middle. */
  private static List<Triple> furthest(Neighbourhood near, int toward, double width) {
    return near.triples(toward, 2 * width);
  }

  private static boolean bendsLittle(Triple triple) {
    double spread = triple.spread();
    return spread <= triple.rounding()
        || Triple.rootMeanSquare(triple.bends()) <= MOST_BEND * spread;
  }

  /** A parameter that is nearly 0 says nothing of its scale. Its twins then go away from 0. */
  private static Stencil widened(Neighbourhood near, Stencil central, int toward) {
    Stencil best = central;
    List<Triple> last = furthest(near, 0, central.width());
    for (double width = 4 * central.width();
        width <= SMALL
            && last.stream()
                .allMatch(
                    each -> Triple.rootMeanSquare(each.slopes()) < LEAST_CHANGE * each.spread());
        width *= 4) {
      last = furthest(near, toward, width);
      boolean straight =
          last.stream()
              .allMatch(
                  each ->
                      Triple.mean(each.bends()).sureSize(3)
                          <= Triple.upperLimit(each.slopes()) / 10);
      if (!straight || !fits(near, toward, width)) {
        break;
      }
      // One side has seven times the variance, so a small gain in width is none.
      best =
          width > 8 * central.width() ? new Stencil(Stencil.Kind.ONE_SIDED, toward * width) : best;
    }
    return best;
  }

  private static Widths with(Neighbourhood near, Stencil wide, boolean mayBeNarrow) {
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
        mayBeNarrow && part * NARROW_RANGE >= 1 && isLipschitz(near, Math.abs(wide.width()) / 8);
    double[] bias =
        close.stream()
            .mapToDouble(
                each ->
                    SAFETY
                        * (part * Triple.upperLimit(each.bends()) + each.rounding() / 100 / part)
                        / near.tiny)
            .toArray();
    return new Widths(
        wide, narrow ? new Stencil(Stencil.Kind.NARROW, part * nudge) : null, nudge, bias);
  }

  /** Over a finite width, no sample may change much faster than the steepest does at once. */
  private static boolean isLipschitz(Neighbourhood near, double width) {
    List<Triple> close = near.close();
    List<Triple> far = near.triples(near.side, width);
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
