package mlp.internal.sensitivity;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
  @Nullable ReverseSweep best(List<TwinRows> members) {
    boolean hessian =
        shifts != null
            && members.stream()
                .anyMatch(rows -> rows.shifts() != null && rows.stencil().isNarrow());
    return (hessian ? sweep(true).or(() -> sweep(false)) : sweep(false))
        .filter(sweep -> members.stream().anyMatch(sweep::takes))
        .orElse(null);
  }

  private Optional<ReverseSweep> sweep(boolean hessian) {
    return made.computeIfAbsent(
        hessian,
        same -> Optional.ofNullable(ReverseSweep.of(host, widths, hessian ? shifts : null)));
  }

  /** As {@link Orders#twins}, in the terminal term. */
  double twins(TwinRows rows) {
    ReverseSweep sweep = rows.stencil().isNarrow() ? best(List.of(rows)) : null;
    return sweep == null || rows.shifts() != null
        ? rows.stencil().nodes()
        : (double) ReverseSweep.TWINS_OF_SWEEP / sweep.compiled().names().size();
  }
}
