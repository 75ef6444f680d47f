package example;

import mlp.Equation;
import mlp.Method;
import mlp.Solver;

/** Prints u(0, 0), which is exp(-3/4). */
public final class Heat {
  private Heat() {}

  public static void main(String[] args) {
    Equation equation = Equation.of(3, 1, "-u / 4", "cos(x[1])");
    System.out.print(Solver.onThreads().solve(equation, Method.coupled().tolerance(1e-2)).value());
  }
}
