package mlp.internal.path;

import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.Workspace;

/**
 * A process, compiled. Any thread may bind it.
 *
 * <p>A path from (t, x) gives an end X and, if {@link #hasFactor}, a factor Γ and a source S for
 * each unknown. The linear part of the equation then carries φ to E[S + Γ φ(X)].
 */
public interface Dynamics {
  /** The random numbers that one path counts as. */
  int drawsPerPath();

  /** The rows of a path's tile. */
  int pathRows();

  /** The rows that a bound motion needs besides its paths. */
  long rows();

  /** Of moving along one path, as {@link Program#work} counts it. */
  double work();

  /** The same for one gradient along it. */
  double sweepWork();

  /** The time steps of a path. */
  default int steps() {
    return 1;
  }

  /** The steps for which a path draws noise: a coarse one takes that of two for each of its own. */
  default int drawnSteps() {
    return 1;
  }

  /** The normal numbers of each of those. */
  default int normalsPerStep() {
    return drawsPerPath();
  }

  /** Says whether a path moves with its start, so that its Jacobian is the identity. */
  default boolean isTranslation() {
    return false;
  }

  /** Says whether the gradient weight can be had without {@link Motion#move}. */
  default boolean weighsWithoutMoving() {
    return false;
  }

  /** Without a factor, Γ = 1 and S = 0. */
  default boolean hasFactor() {
    return false;
  }

  Motion bind(Workspace workspace);

  /** A process whose whole path is one formula. */
  interface OneFormula extends Dynamics {
    /** Its normal numbers are argument 1. A negative root of the duration mirrors the path. */
    Node end(Graph graph, Node x, Node root);

    /** Z of that path. */
    Node weight(Graph graph, Node x, Node root);
  }
}
