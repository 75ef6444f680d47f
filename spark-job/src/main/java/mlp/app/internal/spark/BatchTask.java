package mlp.app.internal.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.util.Map;
import java.util.WeakHashMap;
import mlp.internal.engine.Batch;
import org.apache.spark.TaskContext;
import org.apache.spark.broadcast.Broadcast;
import scala.collection.Iterator;
import scala.runtime.AbstractFunction2;

/**
 * What an executor runs: the task of a broadcast batch that has its partition's number.
 *
 * <p>The batch travels as bytes, and so do outputs. Every serializer takes those without
 * registration, whereas Spark's Kryo cannot write records or know of a user's classes.
 */
final class BatchTask extends AbstractFunction2<TaskContext, Iterator<Object>, byte[]>
    implements Serializable {
  private static final long serialVersionUID = 1;

  /** One copy of a batch for each JVM, for as long as Spark keeps the broadcast array. */
  private static final Map<Object, Batch> DECODED = new WeakHashMap<>();

  private final Broadcast<byte[]> encoded;

  BatchTask(Broadcast<byte[]> encoded) {
    this.encoded = encoded;
  }

  @Override
  public byte[] apply(TaskContext task, Iterator<Object> unused) {
    byte[] bytes = encoded.value();
    Batch batch;
    synchronized (DECODED) {
      batch = DECODED.computeIfAbsent(bytes, key -> decode(bytes));
    }
    return batch.run(task.partitionId(), task::isInterrupted);
  }

  static byte[] encode(Batch batch) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(batch);
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "the equation cannot be sent to executors, as it holds something that is not"
              + " Serializable: "
              + e.getMessage(),
          e);
    }
    return bytes.toByteArray();
  }

  private static Batch decode(byte[] bytes) {
    try (ObjectInputStream in = new TaskInput(bytes)) {
      return (Batch) in.readObject();
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(
          "an executor lacks the class " + e.getMessage() + "; pass its jar with --jars", e);
    } catch (IOException e) {
      throw new IllegalStateException("an executor cannot read its work: " + e.getMessage(), e);
    }
  }

  /** Resolves classes as the task does, which sees the jars given with --jars. */
  private static final class TaskInput extends ObjectInputStream {
    TaskInput(byte[] bytes) throws IOException {
      super(new ByteArrayInputStream(bytes));
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass type)
        throws IOException, ClassNotFoundException {
      try {
        return Class.forName(type.getName(), false, Thread.currentThread().getContextClassLoader());
      } catch (ClassNotFoundException e) {
        return super.resolveClass(type);
      }
    }
  }
}
