package mlp.internal.fusion;

import static mlp.internal.kernel.Pass.LISTED;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import mlp.internal.fusion.Scheduler.Stage;
import mlp.internal.kernel.Pass;
import mlp.internal.kernel.Pass.Layout;
import mlp.internal.kernel.Tape.Region;

/** Writes one stage as a pass, with the addresses that the pass is to be called with. */
final class PassWriter {
  private final Stage stage;
  private final Allocator places;
  private final List<Pass.Instruction> code = new ArrayList<>();
  private final List<Address> addresses = new ArrayList<>();
  private final Map<TracedValue, Integer> lines = new HashMap<>();

  PassWriter(Stage stage, Allocator places) {
    this.stage = stage;
    this.places = places;
    for (TracedValue value : stage.computed()) {
      lines.put(value, compute(value));
    }
    // The stores come last, after every load of what they overwrite.
    for (TracedValue value : stage.computed()) {
      boolean kept = stage.kept().contains(value) && !(value.kind instanceof TracedValue.Folded);
      if (kept || value.kind instanceof TracedValue.Written) {
        access(new Pass.Store(LISTED, line(value)), places.of(value));
      }
    }
  }

  Pass pass() {
    return new Pass(code);
  }

  Address[] addresses() {
    return addresses.toArray(new Address[0]);
  }

  /** Returns the line that gives the value. */
  private int compute(TracedValue value) {
    if (value.kind instanceof TracedValue.Constant number) {
      return append(new Pass.Literal(number.value()));
    } else if (value.kind instanceof TracedValue.Noise noise) {
      Address address = places.ofNoise(value.arguments.get(0), noise.row());
      return access(new Pass.Load(Layout.NOISE, LISTED), address);
    } else if (value.kind instanceof TracedValue.Part part) {
      Address address = places.ofPart(value.arguments.get(0), part.row());
      return access(new Pass.Load(Layout.TILE, LISTED), address);
    }
    List<Integer> arguments = new ArrayList<>();
    for (TracedValue argument : value.arguments) {
      arguments.add(line(argument));
    }
    if (value.kind instanceof TracedValue.Mapped mapped) {
      return append(new Pass.Apply(mapped.op(), arguments));
    } else if (value.kind instanceof TracedValue.Checked) {
      return append(new Pass.Check(Pass.Domain.FINITE, arguments.get(0)));
    } else if (value.kind instanceof TracedValue.Folded folded) {
      return access(new Pass.Fold(folded.reduction(), LISTED, arguments.get(0)), places.of(value));
    }
    return arguments.get(0);
  }

  /** Loads the value, unless the pass has it. */
  private int line(TracedValue value) {
    Integer line = lines.get(value);
    if (line == null) {
      Address address = places.of(value);
      line = access(new Pass.Load(layout(value, address), LISTED), address);
      lines.put(value, line);
    }
    return line;
  }

  private Layout layout(TracedValue value, Address address) {
    if (value.rows > 1) {
      return Layout.TILE;
    } else if (address.region() == Region.CONSTANTS || value.kind instanceof TracedValue.Constant) {
      return Layout.CONSTANT;
    }
    return stage.shape() > 1 ? Layout.ROW : Layout.TILE;
  }

  private int access(Pass.Instruction instruction, Address address) {
    addresses.add(address);
    return append(instruction);
  }

  private int append(Pass.Instruction instruction) {
    code.add(instruction);
    return code.size() - 1;
  }
}
