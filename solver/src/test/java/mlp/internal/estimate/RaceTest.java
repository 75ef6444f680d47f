package mlp.internal.estimate;

import static mlp.internal.estimate.MadeUp.assertRow;
import static mlp.internal.estimate.MadeUp.control;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import mlp.Equation;
import mlp.Known;
import mlp.Method;
import mlp.Status;
import mlp.internal.estimate.MadeUp.Offer;
import mlp.internal.series.Problem;
import mlp.internal.transform.Candidate;
import mlp.internal.transform.Transform;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * The race for E W² = 1. Its variance is 2, so the tolerance ε takes 7.7/ε² random draws, each of
 * which counts as 3 ns.
 */
class RaceTest {
  private static final Transform GOOD = control("0.99 * x[1]^2", 0.99, 0);
  private static final Transform FAIR = control("0.5 * x[1]^2", 0.5, 0);
  private static final Transform HARMFUL = control("-3 * x[1]^2", -3, 0);
  private static final Transform BROKEN = control("log(x[1])", 0, 0);

  private final List<String> prepared = new ArrayList<>();

  private Realisation race(double tolerance, double maxDraws, Candidate... candidates) {
    Method method = Method.coupled().tolerance(tolerance).maxDraws(maxDraws).quasiRandom(false);
    Problem problem = Problem.of(Known.spec(Equation.of(1, 1, "0", "x[1]^2"), method, 0));
    return MadeUp.race(problem, List.of(candidates), prepared);
  }

  /** The baseline forecasts 2.3e9 of work. */
  private Realisation race(Candidate... candidates) {
    Realisation result = race(1e-4, 1e9, candidates);
    assertRow(result, 0, 1);
    return result;
  }

  @Test
  @Tag("slow")
  void aCandidateThatCostsMoreThanTheBaselineIsNeverPrepared() {
    Realisation raced = race(Offer.of("harmful", 1e5, HARMFUL), Offer.of("good", 1e9, GOOD));
    assertThat(prepared).containsExactly("harmful");
    assertThat(raced.estimate(0)).isEqualTo(race().estimate(0));
  }

  @Test
  void theFirstCandidateThatMakesTheNextNeedlessWins() {
    Realisation result = race(Offer.of("good", 1e6, GOOD), Offer.of("fair", 2e6, FAIR));
    assertThat(prepared).containsExactly("good");
    assertThat(result.reports(0)).containsExactly(new MadeUp.Named(GOOD.name()));
    assertThat(result.draws()).isLessThan(500_000);
    assertThat(result.plainSpread()).isCloseTo(Math.sqrt(2), within(0.05));
  }

  @Test
  void aDearerCandidateJoinsWhileAllForecastsAreAboveItsWork() {
    Realisation result =
        race(
            Offer.of("empty", 1e5, null), Offer.of("fair", 1e6, FAIR), Offer.of("good", 2e6, GOOD));
    assertThat(prepared).containsExactly("empty", "fair", "good");
    assertThat(result.problem().transforms()).containsExactly(GOOD);
  }

  @Test
  void theLeastForecastGoesOnWhereverItStandsInTheList() {
    Realisation result = race(Offer.of("fair", 1e5, FAIR), Offer.of("harmful", 1e6, HARMFUL));
    assertThat(prepared).containsExactly("fair", "harmful");
    assertThat(result.problem().transforms()).containsExactly(FAIR);
  }

  @Test
  @Tag("slow")
  void aHarmfulOrBrokenCandidateCostsOnlyItsPilot() {
    Realisation alone = race();
    Realisation raced = race(Offer.of("harmful", 1e5, HARMFUL), Offer.of("broken", 1e6, BROKEN));
    assertThat(prepared).containsExactly("harmful", "broken");
    assertThat(raced.estimate(0)).isEqualTo(alone.estimate(0));
    assertThat(raced.draws() - alone.draws()).isBetween(2 * GOOD.draws(), 200_000L);
  }

  @Test
  void aCandidateThatTheBudgetCannotCoverIsPassedOver() {
    Realisation result =
        race(new Offer("vast", 1e5, 2e9, false, FAIR), Offer.of("good", 1e6, GOOD));
    assertThat(prepared).containsExactly("good");
    assertThat(result.problem().transforms()).containsExactly(GOOD);
  }

  @Test
  void aBaselineBeyondTheBudgetYieldsToAnyCandidate() {
    Realisation result = race(1e-3, 1e6, Offer.of("good", 1e12, GOOD));
    assertRow(result, 0, 1);
    assertThat(result.draws()).isLessThan(1_000_000);
  }

  @Test
  void aRequiredCandidateNeedsNoMeritButMustExist() {
    Realisation forced =
        race(1e-2, 1e9, Offer.of("good", 1, GOOD), new Offer("harmful", 1e12, 0, true, HARMFUL));
    assertRow(forced, 0, 1);
    assertThat(forced.problem().transforms()).containsExactly(HARMFUL);
    Realisation without = race(1e-2, 1e9, new Offer("empty", 1, 0, true, null));
    assertRow(without, 0, 1);
    assertThat(without.warnings())
        .containsExactly("empty found nothing, so the run went without it");
  }

  @Test
  void aRaceThatNobodyWinsKeepsToTheBudgetAndSaysWhatWasTried() {
    Map<Offer, String> remarks =
        Map.of(
            Offer.of("fair", 1, FAIR),
            ". The run used fair",
            Offer.of("harmful", 1, HARMFUL),
            ". Harmful was tried, and did no better",
            Offer.of("empty", 1, null),
            ". Empty found nothing",
            new Offer("vast", 1, 2e9, false, FAIR),
            ". The budget leaves too little for preparing vast");
    remarks.forEach(
        (offer, remark) -> {
          Realisation result = race(1e-4, 1e6, offer);
          assertThat(result.ending().status()).isEqualTo(Status.TOLERANCE_NOT_MET);
          assertThat(result.ending().message()).contains("raise method.max_draws").endsWith(remark);
          assertThat(result.draws()).isBetween(500_000L, 1_000_000L);
        });
  }
}
