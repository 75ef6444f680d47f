package mlp.internal.sensitivity;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import mlp.internal.difference.Direction;
import mlp.internal.difference.Shifts;
import mlp.internal.difference.Stencil;
import mlp.internal.estimate.Host;
import org.jspecify.annotations.Nullable;

/** The reverse sweeps of one host. They are made when first needed, of what was offered by then. */
final class Sweeps {
  private final Host host;
  private final Map<Direction, Double> widths = new LinkedHashMap<>();
  private @Nullable Shifts shifts;

  /** Without the Hessian, which may have many rows, and with it. */
  private final Map<Boolean, Optional<ReverseSweep>> made = new HashMap<>();

  Sweeps(Host host) {
    this.host = host;
  }

  void offer(Direction direction, Stencil narrow) {
    widths.put(direction, narrow.width());
  }

  void offer(Shifts hessian) {
    shifts = hessian;
  }

  /** Null if none takes any of these. */
  @Nullable ReverseSweep best(int term, List<TwinRows> members) {
    boolean hessian =
        shifts != null
            && members.stream()
                .anyMatch(rows -> rows.shifts() != null && rows.stencil().isNarrow());
    return (hessian ? Stream.of(true, false) : Stream.of(false))
        .flatMap(each -> sweep(each).stream())
        .filter(sweep -> members.stream().anyMatch(rows -> sweep.takes(term, rows)))
        .findFirst()
        .orElse(null);
  }

  private Optional<ReverseSweep> sweep(boolean hessian) {
    return made.computeIfAbsent(
        hessian,
        same -> Optional.ofNullable(ReverseSweep.of(host, widths, hessian ? shifts : null)));
  }

  /** How many twins a derivative costs in a term, the case's own sample counted as one. */
  double twins(int term, TwinRows rows) {
    ReverseSweep sweep = rows.stencil().isNarrow() ? best(term, List.of(rows)) : null;
    return sweep == null || rows.shifts() != null
        ? rows.stencil().nodes()
        : (double) ReverseSweep.TWINS_OF_SWEEP / sweep.compiled().names().size();
  }
}
