package mlp.internal.series;

import java.util.List;
import java.util.NavigableMap;
import mlp.internal.formula.Switches;

/**
 * What the scramblings of a quasi-random series show.
 *
 * @param squaredErrors of each row's mean, at each power of two so far and at the present count
 * @param reaches for each unknown, as in {@link mlp.internal.block.Scramblings#reaches}
 * @param hidden for each unknown, the size of an event that the formulas may hide from it
 */
public record Spread(
    NavigableMap<Long, double[]> squaredErrors,
    List<double[]> reaches,
    List<Switches.Size> hidden) {}
