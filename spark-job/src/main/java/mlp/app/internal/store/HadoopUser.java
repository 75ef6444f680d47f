package mlp.app.internal.store;

import java.io.IOException;
import org.apache.hadoop.security.UserGroupInformation;

/**
 * Gives Hadoop, and so Spark, a user where the system has no name for this process's user id, as in
 * many containers. Hadoop's own login fails there even if HADOOP_USER_NAME is set.
 */
public final class HadoopUser {
  private static final String VARIABLE = "HADOOP_USER_NAME";

  private HadoopUser() {}

  /** Call before the first use of Hadoop or Spark. A login that works is left as it is. */
  public static void logIn() {
    try {
      UserGroupInformation.getLoginUser();
    } catch (IOException e) {
      // With Kerberos a name proves nothing, and the first real use reports the failure.
      if (!UserGroupInformation.isSecurityEnabled()) {
        String name = System.getenv().getOrDefault(VARIABLE, System.getProperty(VARIABLE, ""));
        UserGroupInformation.setLoginUser(
            UserGroupInformation.createRemoteUser(name.isBlank() ? "mlp" : name));
      }
    }
  }
}
