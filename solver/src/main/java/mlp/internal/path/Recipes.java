package mlp.internal.path;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.law.Brownian;
import mlp.internal.law.EulerLaw;
import mlp.internal.law.Geometric;
import mlp.internal.law.Law;
import mlp.internal.law.LinearLaw;
import mlp.internal.law.OrnsteinUhlenbeck;
import mlp.internal.law.TimeQuadrature;
import mlp.internal.operator.LinearTerms;
import mlp.internal.operator.Operator;
import mlp.internal.operator.Sde;
import mlp.internal.sigma.Mixing;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Key;
import mlp.internal.spec.ProcessSpec;
import mlp.internal.step.AbsorbingWall;
import mlp.internal.step.Effect;
import mlp.internal.step.FirstPassage;
import mlp.internal.step.GaussianJumps;
import mlp.internal.step.JumpNoise;
import mlp.internal.step.ReflectingWall;
import mlp.internal.step.Step;
import mlp.internal.step.StepNoise;
import mlp.internal.step.SteppedJumps;
import mlp.internal.step.TermsEffect;
import mlp.internal.step.Transition;
import org.jspecify.annotations.Nullable;

/**
 * Chooses what happens in a step of an {@link Operator}'s paths: by an exact law, if there is one.
 */
public final class Recipes {
  /** Tuned by timing: up to here, tiles are wide enough for a loop over each row to pay. */
  private static final int MOST_UNROLLED = 6;

  private record OneStep(Law law, @Nullable JumpNoise jumps) {}

  private final Operator operator;
  private final Sde sde;
  private final int unknowns;
  private final double[] start;
  private final double remaining;
  private final @Nullable WallChoice walls;
  private final @Nullable JumpChoice jumps;
  private final boolean classic;
  private final boolean automatic;

  /** Whether a path may start outside the walls, as one from a second point does. */
  private final boolean mayStartOutside;

  private final @Nullable OneStep exact;

  /** What has no exact law, for a message. */
  private String obstacle;

  /** With {@code automatic}, the solver chooses any steps. */
  public Recipes(Operator operator, CaseSpec job, double[] start, boolean automatic) {
    this.operator = operator;
    this.sde = operator.sde();
    this.start = start;
    this.unknowns = job.equation().unknowns().size();
    this.remaining = sde.timeline.convert(job.t());
    this.walls =
        operator.boundary() == null
            ? null
            : new WallChoice(operator.boundary(), sde, start, remaining);
    this.jumps =
        operator.jumps() == null ? null : new JumpChoice(operator.jumps(), sde, start, remaining);
    this.classic = job.method().isClassic();
    this.automatic = automatic;
    this.mayStartOutside = job.process().has(Key.SECOND_POINT);
    this.obstacle = obstacleToOneStep();
    this.exact = obstacle.isEmpty() ? oneStep() : null;
  }

  public boolean areExact() {
    return exact != null;
  }

  String obstacle() {
    return obstacle;
  }

  Law law() {
    return exact != null ? exact.law() : stepLaw(0);
  }

  /** For steps of the remaining time over so many cells at most, or of any length if exact. */
  public Transition.Recipe of(int cells) {
    return recipe(law(), exact != null ? exact.jumps() : steppedJumps(cells));
  }

  int normalsOfStep() {
    return recipe(law(), null).noise().normals();
  }

  int leastCells() {
    return jumps == null ? 1 : jumps.leastCells();
  }

  boolean haveJumpsOfStream3() {
    return exact == null
        ? jumps != null && !classic
        : exact.jumps() instanceof GaussianJumps normal && !normal.isInverted();
  }

  /** The classic scheme keeps the steps that its stored checkpoints hold. */
  private @Nullable JumpNoise steppedJumps(int cells) {
    if (jumps == null || operator.jumps() == null) {
      return null;
    }
    return classic ? new SteppedJumps(operator.jumps(), sde) : jumps.inSteps(cells);
  }

  /** In order: added terms, stepped jumps, the diffusion, exact jumps, the walls. */
  private Transition.Recipe recipe(Law law, @Nullable JumpNoise jumps) {
    boolean stepped = exact == null;
    int normals = law.noises() * sde.factors();
    AbsorbingWall absorbing = walls == null ? null : walls.absorbing(stepped, normals);
    ReflectingWall reflecting = walls == null ? null : walls.reflecting(stepped);
    List<Effect> effects = new ArrayList<>();
    if (operator.tilt() != null || operator.dates().weighPaths(absorbing != null)) {
      effects.add(Step::carryFactors);
    }
    if (absorbing != null && mayStartOutside) {
      effects.add(absorbing::enter);
    }
    FirstPassage passage = absorbing == null ? null : absorbing.passage();
    normals += passage == null ? 0 : passage.normals(sde);
    for (LinearTerms terms : operator.terms()) {
      effects.add(new TermsEffect(terms, normals));
      normals += terms.normals();
    }
    if (jumps != null && stepped) {
      effects.add(jumps);
    }
    if (stepped && (jumps != null || !operator.terms().isEmpty())) {
      effects.add(step -> step.position = operator.admit(step.graph, step.position));
    }
    if (absorbing != null && (jumps != null || hasAddedDrift())) {
      effects.add(absorbing::enter);
    }
    effects.add(step -> step.diffuse(law));
    if (jumps != null && !stepped) {
      effects.add(jumps);
    }
    Stream.<@Nullable Effect>of(reflecting, absorbing)
        .filter(Objects::nonNull)
        .forEach(effects::add);
    StepNoise noise =
        new StepNoise(normals, reflecting != null && stepped ? sde.dimension : 0, jumps);
    return new Transition.Recipe(
        sde, unknowns, noise, effects, stepped && automatic && sde.dimension <= MOST_UNROLLED);
  }

  /** Null if the law turns out too costly, which {@link #obstacle} then says. */
  private @Nullable OneStep oneStep() {
    Law law =
        sde.readsTime() && remaining > 0
            ? TimeQuadrature.exactLaw(sde, remaining)
            : stepLaw(remaining);
    if (law == null) {
      obstacle = "a coefficient that varies so much with t";
      return null;
    }
    return new OneStep(law, jumps == null ? null : jumps.inOneStep());
  }

  private String obstacleToOneStep() {
    if (sde.type == ProcessSpec.Type.EULER) {
      return "an Euler process";
    } else if (!operator.terms().isEmpty()) {
      return "an integral along the path";
    } else if (jumps != null && !jumps.obstacleToOneStep().isEmpty()) {
      return jumps.obstacleToOneStep();
    } else if (walls == null) {
      return "";
    } else if (jumps != null || sde.isReverting() || sde.readsTime()) {
      return "a wall with jumps, mean reversion or coefficients of t";
    }
    return walls.obstacleToOneStep();
  }

  /** The law of a step up to this length: exact if the coefficients are constant. */
  private Law stepLaw(double longest) {
    Mixing mixing = sde.volatility.mixing();
    if (sde.type == ProcessSpec.Type.EULER) {
      return new EulerLaw(sde, automatic, walls != null, start, remaining);
    } else if (sde.readsTime() || (sde.isReverting() && longest < remaining && !sde.isDiagonal())) {
      return LinearLaw.midpoint(sde);
    } else if (sde.isReverting()) {
      return new OrnsteinUhlenbeck(
          sde.values(Key.RATE), sde.values(Key.MEAN), sde.values(Key.DRIFT), mixing, longest);
    }
    return sde.type == ProcessSpec.Type.GEOMETRIC
        ? new Geometric(sde.values(Key.DRIFT), mixing)
        : new Brownian(sde.values(Key.DRIFT), mixing);
  }

  private boolean hasAddedDrift() {
    Graph graph = new Graph();
    Node t = graph.variable(Node.SCALAR);
    Node x = graph.variable(sde.dimension);
    return operator.terms().stream().anyMatch(terms -> !terms.at(graph, t, x).drift().is(0));
  }
}
