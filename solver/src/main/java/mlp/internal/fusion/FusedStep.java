package mlp.internal.fusion;

import java.util.Arrays;
import mlp.internal.kernel.Fuser;
import mlp.internal.kernel.Op;

/** One thing that a fused sample does. */
abstract class FusedStep {
  /** So many cells stay in the cache from one column of lanes to the next. */
  private static final int BLOCK = 2048;

  /** Returns false if a check fails. */
  abstract boolean run(Frame frame);

  static boolean runAll(FusedStep[] steps, Frame frame) {
    for (FusedStep step : steps) {
      if (!step.run(frame)) {
        return false;
      }
    }
    return true;
  }

  /** Draws normal numbers into the array of noise. */
  static FusedStep normals(int out, int size) {
    return new FusedStep() {
      @Override
      boolean run(Frame frame) {
        frame.tiles.noise().normals(frame.noise, out, size);
        return true;
      }
    };
  }

  /** Moves the stream past normal numbers that nothing reads. */
  static FusedStep skip(int size) {
    return new FusedStep() {
      @Override
      boolean run(Frame frame) {
        frame.tiles.noise().skipNormals(size);
        return true;
      }
    };
  }

  static FusedStep uniforms(Address out) {
    return new FusedStep() {
      @Override
      boolean run(Frame frame) {
        frame.tiles.uniforms(frame.cell(out));
        return true;
      }
    };
  }

  /** Copies one row of noise to a tile. */
  static FusedStep widen(Address from, Address out) {
    return new FusedStep() {
      @Override
      boolean run(Frame frame) {
        frame.kernel.widen(frame.noise, from.offset(), frame.cells, frame.cell(out), frame.lanes);
        return true;
      }
    };
  }

  static FusedStep fill(Address out, double value) {
    return new FusedStep() {
      @Override
      boolean run(Frame frame) {
        Arrays.fill(frame.cells, frame.cell(out), frame.cell(out) + frame.lanes, value);
        return true;
      }
    };
  }

  static FusedStep copy(Address from, Address out) {
    return new FusedStep() {
      @Override
      boolean run(Frame frame) {
        System.arraycopy(frame.cells, frame.cell(from), frame.cells, frame.cell(out), frame.lanes);
        return true;
      }
    };
  }

  static FusedStep requireFinite(Address row) {
    return new FusedStep() {
      @Override
      boolean run(Frame frame) {
        return frame.kernel.isFinite(frame.cells, frame.cell(row), frame.lanes);
      }
    };
  }

  static FusedStep map(Op op, Address out, Address a, Address b, Address c, int size) {
    return new FusedStep() {
      @Override
      boolean run(Frame frame) {
        int first = frame.operand(a);
        int second = frame.operand(b);
        int third = frame.operand(c);
        frame.kernel.map(op, frame.cells, frame.cell(out), first, second, third, size, frame.lanes);
        return true;
      }
    };
  }

  static FusedStep multiply(int matrix, Address out, Address a) {
    return new FusedStep() {
      @Override
      boolean run(Frame frame) {
        double[][] rows = frame.matrices.get(matrix);
        frame.kernel.multiply(rows, frame.cells, frame.cell(out), frame.cell(a), frame.lanes);
        return true;
      }
    };
  }

  /** A pass over whole tiles, whose loop is ready. */
  static FusedStep tiles(Fuser.Compiled loop, Address[] addresses, int size) {
    return new FusedStep() {
      @Override
      boolean run(Frame frame) {
        int[] cells = frame.cells(addresses);
        boolean passed = true;
        for (int from = 0; from < size; from += BLOCK) {
          int to = Math.min(size, from + BLOCK);
          passed &= loop.run(frame.cells, frame.noise, cells, from, to, frame.lanes);
        }
        return passed;
      }
    };
  }

  /** A pass over single rows. It gains little, so it runs op by op until it has earned its loop. */
  static FusedStep rows(Fuser.Compiled loop, Address[] addresses, FusedStep[] opByOp, long saving) {
    return new FusedStep() {
      @Override
      boolean run(Frame frame) {
        return loop.admits(saving)
            ? loop.run(
                frame.cells, frame.noise, frame.cells(addresses), 0, frame.lanes, frame.lanes)
            : runAll(opByOp, frame);
      }
    };
  }
}
