package mlp.example;

import mlp.Diffusion;
import mlp.Equation;
import mlp.Method;
import mlp.Result;
import mlp.Solver;

/** The example of docs/java-api.md. */
public final class Example {
  private Example() {}

  public static void main(String[] arguments) {
    Equation hjb =
        Equation.of(100, 1.0, "-lambda * sum(du^2)", "log((1 + sum(x^2)) / 2)")
            .parameter("lambda", 1.0)
            .with(Diffusion.brownian().sigma(Math.sqrt(2)));
    Result result = Solver.onThreads().solve(hjb, Method.coupled().tolerance(1e-3));
    System.out.println(result);
  }
}
