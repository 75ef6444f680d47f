package mlp.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import mlp.internal.spec.SpecException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What people paste from Julia, NumPy, MATLAB and papers gets advice that fits it. */
class PasteHintsTest {
  private static SpecException refusal(String text) {
    return catchThrowableOfType(SpecException.class, () -> new Formulas(text));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '"',
      textBlock =
          """
          log(0.5f0 + sum(x.^2))           => 0.5f0 is 0.5
          1f-3 * x[1]                      => 1e-3
          2.5d0 * x[1]                     => exponent with e
          1_000 * x[1]                     => without separators
          2x[1]                            => write * between
          sum(abs2, x)                     => sum(abs2(x))
          sum(x .^ 2, dims = 1)            => drop the axis
          sum(x[i]^2 for i in 1:d)         => no loops
          x -> sum(x)                      => body alone
          @. x^2                           => drop '@.'
          x[1] > 0 ? 1 : 0                 => if(condition, a, b)
          x[1] > 0 && x[2] > 0             => multiply the conditions
          x[1] > 0 || x[2] > 0             => max(a < b, c < d)
          !(x[1] > 0)                      => 1 - (a < b)
          1//2                             => a / b
          Float32(0.5) * x[1]              => drop the conversion
          sum(x) / length(x)               => write d
          x'x                              => dot(a, b)
          np.sum(x**2, axis=1)             => drop the axis
          torch.sum(x, -1)                 => drop the axis
          exp(x[:, 0])                     => not a batch
          x[..., 0]                        => not a batch
          x[-1]                            => the last x[d]
          np.linalg.norm(x, ord=1)         => sum(abs(x))
          lambda t, x: sum(x)              => body alone
          return sum(x)                    => body alone
          1 if x[1] > 0 else 0             => if(condition, a, b)
          x[1] > 0 and x[2] > 0            => multiply the conditions
          x[1] > 0 or x[2] > 0             => max(a < b, c < d)
          self.lambda * x[1]               => drop the prefix
          x.T @ x                          => dot(a, b)
          x.sum()                          => as sum(x)
          sum(x) / x.shape[0]              => write d
          norm.cdf(x[1])                   => normcdf(a)
          sum(x) # the total               => outside the quotation marks
          @(x) sum(x.^2)                   => body alone
          x(1)                             => x[1] for a coordinate
          x(:,1)                           => not a batch
          sum(sin(x).^2, 2)                => drop the axis
          max(x, [], 2)                    => drop the axis
          x[1] ~= 0                        => write !=
          sum(x);                          => one expression
          sum(x) + ...                     => in one piece
          dot([1 2 3], x)                  => put a list in [parameters]
          2 * [x[1] + 1]                   => group with ( )
          sin²(x[1])                       => sin(a)^2
          sin x                            => sin(...)
          ||x||^2                          => norm(x)
          ⟨w, x⟩                           => dot(a, b)
          wᵀx                              => dot(a, b)
          (x[1] - 1)_+                     => positive part
          (x[1] - 1)^{+}                   => positive part
          1_{x[1] > 0}                     => indicator
          x_{1} + xᵢ                       => x[1] for one coordinate
          x[1] ∧ 1                         => min(a, b)
          ∇²u                              => process.sigma
          ∇ₓu                              => write du
          5% * x[1]                        => 0.05
          $\\frac{1}{2}$                   => LaTeX
          """)
  void theAdviceFitsWhatWasPasted(String text, String advice) {
    assertThat(refusal(text).reason()).contains(advice);
  }

  @Test
  void theAdvicePointsAtTheFirstIdiom() {
    assertThat(refusal("1 + 0.5f0 * length(x)").offset()).isEqualTo(4);
    assertThat(refusal("sum(x for i in 1:d)").offset()).isEqualTo(6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"max(sum(x), 1)", "sum(max(x, 0))", "2 * if (x[1] > 0, 1, 0)", "x[2:]"})
  void validSyntaxIsNotBlamedForAnErrorBesideIt(String valid) {
    assertThat(refusal(valid + " + lamda").reason()).contains("did you mean 'lambda'");
  }

  @Test
  void anErrorInADefinitionKeepsItsOwnPlace() {
    assertThat(refusal("loop + 0.5f0").key()).isEqualTo("definitions.loop");
  }
}
