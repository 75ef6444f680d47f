package mlp.internal.transform.guide.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Node;
import mlp.internal.model.Model;
import mlp.internal.transform.guide.guess.Guess;
import mlp.internal.transform.guide.guess.Kinks;
import mlp.internal.transform.guide.guess.Shape;
import mlp.internal.transform.guide.guess.Table;
import mlp.internal.transform.guide.guess.Times;

/**
 * A guess from a grid: a table for each unknown, whose rows add up.
 *
 * @param fades whether it is added to the {@link Fading} of g
 */
record GridShape(Variables variables, boolean fades) implements Shape {
  static final List<Shape> ALL =
      Arrays.stream(Variables.values())
          .<Shape>flatMap(each -> Stream.of(new GridShape(each, false), new GridShape(each, true)))
          .toList();

  @Override
  public String method() {
    return "grid";
  }

  /** What the tables are added to. */
  List<Expression> bases(Model model, Kinks kinks) {
    return fades ? Fading.of(model, kinks) : Fading.none(model);
  }

  @Override
  public Guess guess(Model model, List<Table> tables, Kinks kinks) {
    List<Expression> axes = variables.axes(model);
    List<Expression> bases = bases(model, kinks);
    return (graph, t, x) -> {
      Node[] at = axes.stream().map(each -> each.at(graph, t, x)).toArray(Node[]::new);
      List<Node> guess = new ArrayList<>();
      for (Table table : tables) {
        Node rows = table.at(graph, Times.remaining(model, graph, t), at);
        guess.add(graph.add(bases.get(guess.size()).at(graph, t, x), graph.total(rows, 1)));
      }
      return guess;
    };
  }
}
