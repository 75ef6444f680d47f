package mlp.internal.difference;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What a case gives to both sides of it along one direction, as far as it has twins there. */
final class Neighbourhood {
  /** Tuned: a twin that lies this part of a scale away differs by far more than rounding does. */
  static final double TINY = 0x1p-20;

  /** Tuned: at a tiny spacing the samples change by less than this part of their spread. */
  private static final double SLIGHT = 0.1;

  /** Tuned: the smaller spacing still has 18 bits above the rounding of its parameter. */
  private static final double FINER = 0x1p-14;

  /** Gives [unknown][sample] at an offset, or throws {@link Unavailable}. */
  private final DoubleFunction<double[][]> sampler;

  private final Map<Double, Optional<double[][]>> known = new HashMap<>();
  private String refusal = "";

  /** The tiny spacing, a power of two. */
  final double tiny;

  /** 0 if it has twins to both sides, and else the sign of the side that has. */
  final int side;

  /** Throws {@link Unavailable} if there are no twins. */
  Neighbourhood(DoubleFunction<double[][]> sampler, double scale) {
    this.sampler = sampler;
    this.tiny = Math.scalb(TINY, Math.getExponent(scale));
    boolean ahead = at(tiny).isPresent();
    boolean behind = at(-tiny).isPresent();
    this.side = ahead == behind ? 0 : ahead ? 1 : -1;
    if (three(side, tiny).isEmpty()) {
      throw new Unavailable("it cannot be moved to either side (" + refusal + ")");
    }
  }

  private Neighbourhood(Neighbourhood like) {
    this.sampler = like.sampler;
    this.tiny = like.tiny;
    this.side = like.side;
    known.putAll(like.known);
  }

  /**
   * Itself, or one with a smaller spacing if that is not tiny to the samples, as for a strike of
   * many deviations. A jump or a root looks much the same from nearer, and stays.
   */
  Neighbourhood resolved() {
    if (!isCoarse()) {
      return this;
    }
    Neighbourhood nearer = new Neighbourhood(sampler, FINER * tiny / TINY);
    return nearer.isCoarse() ? this : nearer;
  }

  private boolean isCoarse() {
    return close().stream()
        .anyMatch(
            each -> each.spread() > each.rounding() && each.change() > SLIGHT * each.spread());
  }

  /** The same with the nearest twin in the place of the case. */
  Neighbourhood nudged() {
    Neighbourhood other = new Neighbourhood(this);
    other.known.put(0.0, at(side < 0 ? -tiny : tiny));
    return other;
  }

  Optional<double[][]> at(double offset) {
    return known.computeIfAbsent(offset + 0.0, this::sample);
  }

  private Optional<double[][]> sample(double offset) {
    try {
      return Optional.of(sampler.apply(offset));
    } catch (Unavailable refused) {
      refusal = refused.reason();
      return Optional.empty();
    }
  }

  /** Around the case if the side is 0, and else from it on. Empty if a twin is missing. */
  private List<double[][]> three(int toward, double spacing) {
    List<double[][]> three =
        DoubleStream.of(-1, 0, 1)
            .mapToObj(step -> at(spacing * (toward == 0 ? step : toward * (step + 1))))
            .flatMap(Optional::stream)
            .toList();
    return three.size() == 3 ? three : List.of();
  }

  private static Triple row(List<double[][]> three, int row) {
    return new Triple(three.get(0)[row], three.get(1)[row], three.get(2)[row]);
  }

  /** One for each row, or none. */
  List<Triple> triples(int toward, double spacing) {
    List<double[][]> three = three(toward, spacing);
    return IntStream.range(0, three.isEmpty() ? 0 : three.get(0).length)
        .mapToObj(row -> row(three, row))
        .toList();
  }

  /** Those at the tiny spacing. */
  List<Triple> close() {
    return triples(side, tiny);
  }

  Triple close(int row) {
    return row(three(side, tiny), row);
  }

  Triple wider(int row) {
    List<double[][]> three = three(side, Triple.WIDER * tiny);
    if (three.isEmpty()) {
      throw new Unavailable("it has too little room to move (" + refusal + ")");
    }
    return row(three, row);
  }

  boolean isRough(int row) {
    return close(row).isRough(wider(row));
  }
}
