package mlp.acceptance.cargo;

import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;

/** Plays a managed cluster, which calls an application's main in the JVM of its own context. */
public final class Host {
  private Host() {}

  /** Each argument is a command line for mlp. */
  public static void main(String[] commands) throws ReflectiveOperationException {
    SparkContext context = new SparkContext(new SparkConf());
    for (String command : commands) {
      try {
        Class.forName("mlp.app.Main")
            .getMethod("main", String[].class)
            .invoke(null, (Object) command.split(" "));
        System.out.println("host: returned");
      } catch (ReflectiveOperationException e) {
        System.out.println("host: " + e.getCause().getMessage());
      }
    }
    System.out.println("host: context stopped " + context.isStopped());
    context.stop();
  }
}
