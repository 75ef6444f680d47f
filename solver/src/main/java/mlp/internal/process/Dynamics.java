package mlp.internal.process;

import java.util.List;
import mlp.internal.formula.Node;
import mlp.internal.formula.Scope;
import mlp.internal.kernel.Workspace;

/** A process, compiled. Any thread may bind it. */
public interface Dynamics {
  /** The normal numbers that one path takes. */
  int drawsPerPath();

  /** The rows of a path's tile. */
  int pathRows();

  /** The rows that a bound motion needs besides its paths. */
  long rows();

  /** Says whether a path moves with its start, so that its Jacobian is the identity. */
  boolean isTranslation();

  /** Says whether the gradient weight can be had without moving along the path. */
  boolean isExact();

  /** σᵀ∇u, in a scope that knows t and x. */
  Node z(Scope scope, Node x, Node gradient);

  /** Settings that are valid, but probably a slip. */
  default List<String> warnings() {
    return List.of();
  }

  Motion bind(Workspace workspace);
}
