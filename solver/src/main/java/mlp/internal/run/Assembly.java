package mlp.internal.run;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.Objects;
import mlp.internal.block.Outcome;
import mlp.internal.block.Piece;
import mlp.internal.cache.Cache;
import mlp.internal.series.Problem;
import mlp.internal.series.Round;
import mlp.internal.spec.Fingerprint;
import org.jspecify.annotations.Nullable;

/**
 * Hands out the pieces of one round, and merges their outcomes in that same order however they
 * arrive. So neither the bits nor the first failure depend on the engine.
 */
final class Assembly {
  /** A piece that was handed out, and its outcome until that is merged. */
  static final class Slot {
    final Assembly assembly;
    final Piece piece;
    private final Round.Entry entry;
    private @Nullable Outcome outcome;

    private Slot(Assembly assembly, Round.Entry entry, Piece piece) {
      this.assembly = assembly;
      this.entry = entry;
      this.piece = piece;
    }

    Problem problem() {
      return entry.series().problem();
    }
  }

  final RunningCase owner;
  private final Round round;
  private final Cache cache;
  private final Meter meter;
  private final Workers workers;
  private final Iterator<Round.Entry> entries;
  private final Deque<Slot> unissued = new ArrayDeque<>();
  private final Deque<Slot> issued = new ArrayDeque<>();

  Assembly(RunningCase owner, Round round, Cache cache, Meter meter, Workers workers) {
    this.owner = owner;
    this.round = round;
    this.cache = cache;
    this.meter = meter;
    this.workers = workers;
    this.entries = round.entries().iterator();
  }

  boolean isFinished() {
    return round.failure() != null
        || round.isOutOfTime()
        || (issued.isEmpty() && unissued.isEmpty() && !entries.hasNext());
  }

  void runOutOfTime() {
    if (!isFinished()) {
      round.runOutOfTime();
      owner.outOfTime = true;
    }
  }

  /** The next piece, or null if none is left. One that the cache holds comes already settled. */
  @Nullable Slot next() {
    if (isFinished() || (unissued.isEmpty() && !entries.hasNext())) {
      return null;
    }
    byte[] stored = null;
    if (unissued.isEmpty()) {
      Round.Entry entry = entries.next();
      Piece block = round.open(entry);
      stored = lookUp(entry, block);
      if (stored != null) {
        unissued.add(new Slot(this, entry, block));
      } else {
        block.forEachLeaf(leaf -> unissued.add(new Slot(this, entry, leaf)));
      }
    }
    Slot slot = unissued.remove();
    issued.add(slot);
    stored = slot.piece.route().isEmpty() ? stored : lookUp(slot.entry, slot.piece);
    if (stored != null) {
      settle(slot, stored, !cache.isFromThisRun(key(slot.entry, slot.piece)));
    }
    return slot;
  }

  boolean isSettled(Slot slot) {
    return slot.outcome != null;
  }

  /** Takes the outcome of a task, and keeps it in the cache. */
  void accept(Slot slot, byte[] outcome) {
    store(slot.entry, slot.piece, outcome);
    settle(slot, outcome, false);
  }

  private void settle(Slot slot, byte[] bytes, boolean reused) {
    Outcome outcome = Outcome.read(bytes);
    slot.outcome = outcome;
    owner.finishedDraws += outcome.draws();
    meter.add(outcome.draws(), reused);
    while (!isFinished() && !issued.isEmpty() && issued.element().outcome != null) {
      merge(issued.remove());
    }
  }

  private void merge(Slot slot) {
    Outcome part = Objects.requireNonNull(slot.outcome);

    Outcome whole =
        slot.piece.finish(part, () -> workers.get(slot.problem(), slot.entry.block().variant()));
    if (whole == null) {
      return;
    }
    if (whole.failure() != null) {
      round.fail(whole.failure());
      return;
    }
    slot.entry.series().add(slot.entry.block(), whole);
    if (!slot.piece.route().isEmpty()) {
      store(slot.entry, slot.piece.root(), whole.bytes());
    }
  }

  private byte @Nullable [] lookUp(Round.Entry entry, Piece piece) {
    return cache.isNone() ? null : cache.get(key(entry, piece));
  }

  private Fingerprint key(Round.Entry entry, Piece piece) {
    return owner.key(entry.series().problem(), piece.name());
  }

  private void store(Round.Entry entry, Piece piece, byte[] outcome) {
    if (!cache.isNone()) {
      cache.put(key(entry, piece), outcome);
    }
  }
}
