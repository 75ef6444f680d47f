package mlp.app.internal.store;

import java.util.Locale;

/** Says which jars a file system needs that Spark comes without. */
final class Connectors {
  private static final String WHERE =
      ". Put them in MLP_CLASSPATH for a run on this machine, or give them to a cluster with"
          + " --jars";

  private Connectors() {}

  /** The advice for a URI whose file system cannot be loaded; empty for an unknown scheme. */
  static String advice(String uri, String hadoopVersion) {
    String scheme = uri.substring(0, uri.indexOf(':')).toLowerCase(Locale.ROOT);
    String hadoop = ":" + hadoopVersion + " and the ";
    return switch (scheme) {
      case "s3", "s3n" -> "Hadoop reaches S3 as s3a://, not as " + scheme + "://";
      case "s3a" ->
          "S3A needs the jars of org.apache.hadoop:hadoop-aws"
              + (hadoop + "AWS libraries that its POM names (" + awsLibraries(hadoopVersion) + ")")
              + WHERE;
      case "abfs", "abfss", "wasb", "wasbs" ->
          "Azure storage needs the jars of org.apache.hadoop:hadoop-azure"
              + (hadoop + "libraries that its POM names")
              + WHERE;
      case "gs" ->
          "Cloud Storage needs the jars of com.google.cloud.bigdataoss:gcs-connector" + WHERE;
      default -> "";
    };
  }

  private static String awsLibraries(String hadoopVersion) {
    // Hadoop 3.4 moved to the second SDK, and 3.4.2 added the accelerator.
    if (hadoopVersion.matches("3\\.[0-3]\\..*")) {
      return "com.amazonaws:aws-java-sdk-bundle";
    }
    return "software.amazon.awssdk:bundle"
        + (hadoopVersion.matches("3\\.4\\.[01]\\b.*")
            ? ""
            : ", software.amazon.s3.analyticsaccelerator:analyticsaccelerator-s3");
  }
}
