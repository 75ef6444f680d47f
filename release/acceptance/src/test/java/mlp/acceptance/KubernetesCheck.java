package mlp.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example CronJob before a real API server. There is no node, so the test plays the pod. */
class KubernetesCheck {
  private static final Path EXAMPLE = Command.ROOT.resolve("submit/scheduling/cronjob.yaml");
  private static final List<Running> DAEMONS = new ArrayList<>();
  private static final String TOKEN = UUID.randomUUID().toString();

  @TempDir static Path folder;
  private static int port;

  @BeforeAll
  static void startApiServer() throws Exception {
    String etcd = "http://127.0.0.1:" + Services.freePort();
    DAEMONS.add(
        Services.program(folder, "etcd", "--data-dir=etcd", "--listen-client-urls=" + etcd)
            .with("--advertise-client-urls=" + etcd)
            .with("--listen-peer-urls=http://127.0.0.1:" + Services.freePort())
            .start());
    byte[] key = KeyPairGenerator.getInstance("RSA").generateKeyPair().getPrivate().getEncoded();
    Files.writeString(
        folder.resolve("accounts.key"),
        "-----BEGIN PRIVATE KEY-----\n"
            + Base64.getMimeEncoder().encodeToString(key)
            + "\n-----END PRIVATE KEY-----\n");
    Files.writeString(folder.resolve("tokens.csv"), TOKEN + ",test,1,system:masters\n");
    port = Services.freePort();
    Running server =
        Services.program(folder, "kube-apiserver", "--etcd-servers=" + etcd, "--cert-dir=certs")
            .with("--bind-address=127.0.0.1", "--secure-port=" + port)
            .with("--advertise-address=127.0.0.1", "--endpoint-reconciler-type=none")
            .with("--token-auth-file=tokens.csv", "--service-account-issuer=https://127.0.0.1")
            .with("--service-account-key-file=accounts.key")
            .with("--service-account-signing-key-file=accounts.key")
            .start();
    DAEMONS.add(server);
    server.await("the API server", () -> kubectl("get", "namespace", "default").status() == 0);
    for (Running daemon : DAEMONS) {
      Sockets.listeningOnLoopback(daemon.process().pid());
    }
  }

  @AfterAll
  static void stopApiServer() {
    DAEMONS.forEach(Running::close);
  }

  private static Outcome kubectl(Object... arguments) throws Exception {
    return Services.program(folder, "kubectl", "--server=https://127.0.0.1:" + port)
        .with("--certificate-authority=certs/apiserver.crt", "--token=" + TOKEN)
        .with(arguments)
        .run();
  }

  private static Outcome apply(Path file) throws Exception {
    return kubectl("apply", "--validate=strict", "--warnings-as-errors", "-f", file);
  }

  @Test
  void theServerRefusesAMisspeltField() throws Exception {
    String misspelt = Files.readString(EXAMPLE).replace("onExitCodes", "onExitCode");
    Outcome refused = apply(Files.writeString(folder.resolve("misspelt.yaml"), misspelt));
    assertThat(refused.expect(1).err()).contains("unknown field", "onExitCode");
  }

  @Test
  void theCronJobMakesAJobWhoseCommandRunsInMostOfItsMemory() throws Exception {
    apply(EXAMPLE).expect(0);
    Outcome job = kubectl("create", "job", "tonight", "--from=cronjob/mlp-nightly", "-o", "json");
    JsonNode pod = Services.json(job.expect(0).out()).at("/spec/template");
    JsonNode container = pod.at("/spec/containers/0");
    String field = container.at("/env/0/valueFrom/fieldRef/fieldPath").asText();
    String run = pod.at("/metadata/labels").path(field.split("'")[1]).asText();
    assertThat(run).isEqualTo("tonight");

    Jobs.writeTo(folder);
    Command command = new Command(folder);
    for (JsonNode word : container.get("command")) {
      command.with(
          word.asText()
              .replace("/opt/mlp", Command.ROOT.toString())
              .replace("/job/job.toml", Jobs.CLASSIC)
              .replace("/results/$(RUN)", run));
    }
    container
        .get("env")
        .forEach(
            variable ->
                command.env(variable.get("name").asText(), variable.path("value").asText()));
    // MaxRAM stands for the limit, which the JVM in a pod reads from its control group.
    String limit = container.at("/resources/limits/memory").asText().replace("Gi", "g");
    command.env("JAVA_TOOL_OPTIONS", "-XX:+PrintCommandLineFlags -XX:MaxRAM=" + limit);
    assertThat(command.run().expect(0).out()).contains("-XX:MaxHeapSize=" + (3L << 30));
    assertThat(folder.resolve("tonight/_SUCCESS")).exists();
  }
}
