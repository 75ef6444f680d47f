package mlp.internal.difference;

import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Finds the widest stencil over which the samples are nearly a cubic. The size of a parameter says
 * little of that: a wall at 100 may matter only within 0.1, and a drift of 0.001 hardly at all.
 */
final class WideSearch {
  /** The spacing at which it takes a second look is so many times smaller. */
  static final double NEARER = 8;

  /** Tuned: the second difference between the ends may be this part of the samples' spread. */
  private static final double MOST_BEND = 0.8;

  /** Derived: over 8 times the spacing, samples that flip change by √8; saturated ones by 1. */
  private static final double LEAST_GROWTH = 2;

  /** Tuned: twins that differ by less than this part of that spread show too few flips. */
  private static final double LEAST_CHANGE = 0.03;

  /** Tuned: the width of a parameter that is nearly 0 may grow up to here. */
  private static final double SMALL = 0.05;

  /** Derived: one side has 7 times the variance, so it must be so many times as wide to pay. */
  private static final double WORTH_ONE_SIDE = 8;

  /** Derived: where none flips at one spacing, so many do at twice that with a chance of 2⁻²⁴. */
  private static final int AT_ONCE = 24;

  /** Tuned: a smooth change that has just left the rounding behind is no step. */
  private static final double WIDE_OF_ROUNDING = 100;

  private final Neighbourhood near;

  WideSearch(Neighbourhood near) {
    this.near = near;
  }

  /**
   * Throws {@link Unavailable} if there is none.
   *
   * @param outwards the sign of a parameter, and 0 for a time
   */
  Stencil find(double first, int outwards) {
    Stencil central = central(first).orElse(null);
    if (central == null) {
      return IntStream.of(1, -1)
          .mapToObj(side -> widest(side, first))
          .flatMap(Optional::stream)
          .findFirst()
          .orElseThrow(() -> new Unavailable(Widths.NO_DERIVATIVE));
    } else if (central.width() == first) {
      return outwards == 0 ? central : widened(central, outwards, SMALL, true);
    }
    // It may have been cut short by a limit on one side.
    int free =
        near.at(4 * central.width()).isEmpty()
            ? -1
            : near.at(-4 * central.width()).isEmpty() ? 1 : 0;
    return free == 0 ? central : widened(central, free, first, false);
  }

  /**
   * The stencil, or a narrower one if the samples stand still and then move at once. Over many
   * steps of a staircase, they would seem to have its mean slope.
   */
  Stencil withinPlateau(Stencil wide) {
    int side = wide.side();
    IntUnaryOperator moved =
        doublings ->
            near.triples(side, Math.scalb(near.tiny, doublings)).stream()
                .mapToInt(Triple::moved)
                .max()
                .orElse(0);
    int still = 0;
    int moving = Math.getExponent(2 * Math.abs(wide.width()) / near.tiny);
    if (moved.applyAsInt(still) > 0 || moved.applyAsInt(moving) < AT_ONCE) {
      return wide;
    }
    while (moving - still > 1) {
      int middle = (still + moving) / 2;
      if (moved.applyAsInt(middle) == 0) {
        still = middle;
      } else {
        moving = middle;
      }
    }
    boolean atOnce =
        near.triples(side, Math.scalb(near.tiny, moving)).stream()
            .anyMatch(
                each ->
                    each.moved() >= AT_ONCE && each.change() > WIDE_OF_ROUNDING * each.rounding());
    return atOnce ? stencil(side, Math.scalb(near.tiny, still - 1)) : wide;
  }

  Optional<Stencil> central(double first) {
    return widest(0, first);
  }

  private Optional<Stencil> widest(int side, double first) {
    boolean possible = side == 0 ? near.side == 0 : side != -near.side;
    for (double width = first; possible && width > NEARER * near.tiny; width /= 2) {
      if (fits(side, width)) {
        return Optional.of(stencil(side, width));
      }
    }
    return Optional.empty();
  }

  private static Stencil stencil(int side, double width) {
    return side == 0
        ? new Stencil(Stencil.Kind.CENTRAL, width)
        : new Stencil(Stencil.Kind.ONE_SIDED, side * width);
  }

  /** Says whether the ends exist, and the samples neither bend much nor have stopped changing. */
  private boolean fits(int side, double width) {
    List<Triple> far = near.triples(side, 2 * width);
    if (far.isEmpty() || !far.stream().allMatch(WideSearch::bendsLittle)) {
      return false;
    }
    List<Triple> nearer = near.triples(side, 2 * width / NEARER);
    return !nearer.isEmpty()
        && IntStream.range(0, far.size())
            .allMatch(
                k ->
                    far.get(k).change()
                        >= LEAST_GROWTH * (nearer.get(k).change() - far.get(k).rounding()));
  }

  static boolean bendsLittle(Triple triple) {
    double spread = triple.spread();
    return spread <= triple.rounding()
        || Triple.rootMeanSquare(triple.bends()) <= MOST_BEND * spread;
  }

  /** Grows to one side while the samples are seen to change, and their mean stays straight. */
  private Stencil widened(Stencil central, int side, double most, boolean onlyIfFaint) {
    Stencil best = central;
    List<Triple> last = near.triples(0, 2 * central.width());
    for (double width = 4 * central.width();
        width <= most
            && (!onlyIfFaint
                || last.stream().allMatch(each -> each.change() <= LEAST_CHANGE * each.spread()));
        width *= 4) {
      last = near.triples(side, 2 * width);
      if (!fits(side, width)
          || last.stream()
              .anyMatch(
                  each ->
                      Triple.mean(each.bends()).sureSize(3)
                          > Triple.upperLimit(each.slopes()) / 4)) {
        break;
      }
      boolean seen = last.stream().anyMatch(each -> each.change() > each.rounding());
      best = seen && width > WORTH_ONE_SIDE * central.width() ? stencil(side, width) : best;
    }
    return best;
  }
}
