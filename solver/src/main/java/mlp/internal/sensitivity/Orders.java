package mlp.internal.sensitivity;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import mlp.internal.block.Block;
import mlp.internal.block.Worker;
import mlp.internal.difference.Twins;
import mlp.internal.estimate.Host;
import mlp.internal.estimate.Progression;
import mlp.internal.model.Model;
import mlp.internal.series.Errand;
import mlp.internal.series.Series;
import mlp.internal.stopping.Assessment;
import org.jspecify.annotations.Nullable;

/** Gathers the samples that derivatives ask of one host in a round, and packs them into tasks. */
final class Orders {
  /** Tuned: the case's own samples in a task take about 10 ms, and more once they are many. */
  private static final double TASK_WORK = 16e6;

  private static final int TASKS_OF_A_SIZE = 128;

  /**
   * Tuned: a task has at most so many twins, and fewer if their tiles take more bytes than this.
   */
  private static final int MOST_TWINS = 32;

  private static final double MOST_BYTES = 1 << 26;

  /** The value's repeats count from 0. */
  private static final int REPEAT = Integer.MAX_VALUE;

  /** Takes the blocks of one order, in their order. A null part means that the time ran out. */
  interface Receiver {
    void accept(RowsTask.@Nullable Part part);
  }

  private record Order(TwinRows rows, long from, long to, Receiver receiver) {}

  private record Place(int term, int halving) {}

  final Host host;
  private final String hostName;
  private final Map<Place, List<Order>> open = new LinkedHashMap<>();
  private double draws;

  final Sweeps sweeps;

  Orders(Host host, String name) {
    this.host = host;
    this.sweeps = new Sweeps(host);
    this.hostName = name + host.problem.name() + Twins.name(host.problem.spec());
  }

  /** Of all tasks so far, and at most of those that are ordered. */
  double draws() {
    return draws + ordered();
  }

  /** For draws that it took to find another host. */
  void charge(long more) {
    draws += more;
  }

  /** A count up to an eighth higher, which others are likely to ask for too. */
  static long rounded(double count) {
    long grain = Math.max(Assessment.DEEP_PILOT, Long.highestOneBit((long) (count / 8)));
    return (long) Math.ceil(count / grain) * grain;
  }

  void add(int term, int halving, TwinRows rows, long from, long to, Receiver receiver) {
    open.computeIfAbsent(new Place(term, halving), place -> new ArrayList<>())
        .add(new Order(rows, from, to, receiver));
  }

  private double ordered() {
    double sum = 0;
    for (Map.Entry<Place, List<Order>> each : open.entrySet()) {
      double cost = host.series(each.getKey().term(), each.getKey().halving()).term().draws();
      for (Order order : each.getValue()) {
        sum +=
            (order.to() - order.from()) * cost * sweeps.twins(each.getKey().term(), order.rows());
      }
    }
    return sum;
  }

  /** Runs them all. */
  Progression<Boolean> place() {
    Map<Errand, List<Order>> errands = new LinkedHashMap<>();
    open.forEach((place, orders) -> pack(place, orders, errands));
    open.clear();
    return errands.isEmpty()
        ? new Progression.Done<>(true)
        : Progression.after(
            List.copyOf(errands.keySet()),
            0,
            () -> {
              errands.forEach(this::deliver);
              return new Progression.Done<>(true);
            });
  }

  private void pack(Place place, List<Order> orders, Map<Errand, List<Order>> errands) {
    Series series = host.series(place.term(), place.halving());
    Model model = host.problem.model(series.variant().resolution());
    double workPerDraw =
        host.workPerDraw(orders.stream().anyMatch(order -> order.rows().shifts() != null));
    double drawsOfSample = series.term().draws();
    double room = Math.min(MOST_TWINS, MOST_BYTES / Worker.bytes(model, series.term()));
    long full =
        Math.max(
            Assessment.DEEP_PILOT,
            Long.highestOneBit((long) (TASK_WORK / (drawsOfSample * workPerDraw))));
    full = Math.max(full, Math.min(model.lanes(), 16 * full));
    NavigableSet<Long> ends = new TreeSet<>();
    orders.forEach(order -> ends.addAll(List.of(order.from(), order.to())));
    for (long first = ends.first(); first < ends.last(); ) {
      long from = first;
      long size = Math.max(full, Long.highestOneBit(from / TASKS_OF_A_SIZE));
      first = Math.min(Objects.requireNonNull(ends.higher(from)), (from / size + 1) * size);
      Block block = new Block(series.variant(), REPEAT, place.term(), from, first - from);
      List<Order> due =
          new ArrayList<>(
              orders.stream().filter(order -> order.from() <= from && from < order.to()).toList());
      // A sweep fills whole tiles, where twins share out the lanes among inner samples.
      ReverseSweep sweep =
          2 * block.count() >= model.lanes() ? sweeps.best(place.term(), rowsOf(due)) : null;
      if (sweep != null) {
        List<Order> swept =
            due.stream().filter(order -> sweep.takes(place.term(), order.rows())).toList();
        errands.put(
            new Errand(
                new SweepTask(sweep, hostName, block, rowsOf(swept), drawsOfSample, workPerDraw)),
            swept);
        due.removeIf(order -> sweep.takes(place.term(), order.rows()));
      }
      for (List<Order> group : groups(due, room)) {
        errands.put(
            new Errand(
                new TwinTask(
                    host.problem, hostName, block, rowsOf(group), drawsOfSample, workPerDraw)),
            group);
      }
    }
  }

  private static List<TwinRows> rowsOf(List<Order> orders) {
    return orders.stream().map(Order::rows).toList();
  }

  private static List<List<Order>> groups(List<Order> orders, double mostTwins) {
    List<List<Order>> groups = new ArrayList<>();
    int twins = 0;
    for (Order order : orders) {
      int own = order.rows().stencil().nodes() - 1;
      if (groups.isEmpty() || twins + own > mostTwins) {
        groups.add(new ArrayList<>());
        twins = 0;
      }
      groups.get(groups.size() - 1).add(order);
      twins += own;
    }
    return groups;
  }

  private void deliver(Errand errand, List<Order> group) {
    RowsTask task = (RowsTask) errand.task;
    byte[] result = errand.result();
    String failure = errand.failure();
    List<RowsTask.Part> parts = result == null ? List.of() : task.read(result);
    draws += result == null ? 0 : task.draws();
    for (int index = 0; index < group.size(); index++) {
      group
          .get(index)
          .receiver()
          .accept(
              result != null
                  ? parts.get(index)
                  : failure != null ? RowsTask.Part.failed(failure) : null);
    }
  }
}
