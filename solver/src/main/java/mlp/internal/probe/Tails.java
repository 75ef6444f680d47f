package mlp.internal.probe;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import mlp.internal.model.Quantities;

/** Gathers rare events into a {@link TailCurve} for each row. */
final class Tails {
  private final Quantities quantities;

  /** For each unknown, by the binary exponent of the size: the chance, and the mass. */
  private final List<Map<Integer, double[]>> bins = new ArrayList<>();

  /** Of each row. */
  private final double[] masses;

  Tails(Quantities quantities) {
    this.quantities = quantities;
    this.masses = new double[quantities.rows()];
    for (int k = 0; k < quantities.unknowns(); k++) {
      bins.add(new TreeMap<>(Comparator.reverseOrder()));
    }
  }

  /** An event of an unknown, whose gradient is that of an estimate times a weight. */
  void add(int unknown, double size, double chance, double[] estimate, double weight) {
    add(unknown, size, chance);
    int first = quantities.gradientRow(unknown);
    for (int row = first; row < first + quantities.dimension(); row++) {
      double mass = chance * weight * Math.abs(estimate[row]);
      masses[row] += Double.isFinite(mass) ? mass : 0;
    }
  }

  void add(int unknown, double size, double chance) {
    if (size * chance > 0 && Double.isFinite(size * chance)) {
      double[] bin = bins.get(unknown).computeIfAbsent(Math.getExponent(size), e -> new double[2]);
      bin[0] += chance;
      bin[1] += chance * size;
      masses[unknown] += chance * size;
    }
  }

  /** With the other's chances times a factor. */
  void addAll(Tails other, double factor) {
    for (int k = 0; k < bins.size(); k++) {
      for (double[] bin : other.bins.get(k).values()) {
        add(k, bin[1] / bin[0], factor * bin[0]);
      }
    }
    for (int row = bins.size(); row < masses.length; row++) {
      masses[row] += factor * other.masses[row];
    }
  }

  double mass(int unknown) {
    return masses[unknown];
  }

  /** The root of what the events add to the variance of a sample. */
  double spread(int unknown) {
    return curve(unknown, 1).spread();
  }

  /** A gradient's events are taken to be its value's, in the ratio of their masses. */
  List<TailCurve> curves() {
    List<TailCurve> values =
        IntStream.range(0, bins.size()).mapToObj(k -> curve(k, TailCurve.SAFETY)).toList();
    List<TailCurve> curves = new ArrayList<>(values);
    for (int row = bins.size(); row < masses.length; row++) {
      int k = quantities.unknownOf(row);
      curves.add(masses[k] == 0 ? TailCurve.NONE : values.get(k).times(masses[row] / masses[k]));
    }
    return curves;
  }

  private TailCurve curve(int unknown, double safety) {
    double[] sizes = new double[bins.get(unknown).size()];
    double[] chances = new double[sizes.length];
    int j = 0;
    for (double[] bin : bins.get(unknown).values()) {
      sizes[j] = bin[1] / bin[0];
      chances[j] = Math.min(1, (j == 0 ? 0 : chances[j - 1]) + safety * bin[0]);
      j++;
    }
    return new TailCurve(sizes, chances);
  }
}
