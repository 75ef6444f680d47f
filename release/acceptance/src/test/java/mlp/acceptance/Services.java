package mlp.acceptance;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;

/** The programs that .ci/services installs for the classes named *Check, and calls to them. */
final class Services {
  private static final Path PROGRAMS = Path.of(System.getProperty("mlp.programs"));
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private Services() {}

  /** One of those programs, with the test's folder for a home, so it finds no user's settings. */
  static Command program(Path folder, String name, Object... arguments) {
    return new Command(folder, PROGRAMS.resolve(name))
        .with(arguments)
        .env("HOME", folder)
        .env("PATH", PROGRAMS + ":" + System.getenv("PATH"));
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** The body of a successful answer; empty for any other, and while nothing listens. */
  static String call(String method, int port, String path, String body, String... headers)
      throws InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
            .timeout(Duration.ofMinutes(1))
            .method(method, HttpRequest.BodyPublishers.ofString(body));
    if (headers.length > 0) {
      request.headers(headers);
    }
    try {
      HttpResponse<String> answer =
          HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
      return answer.statusCode() / 100 == 2 ? answer.body() : "";
    } catch (IOException notListening) {
      return "";
    }
  }

  static JsonNode json(String text) throws IOException {
    return new ObjectMapper().readTree(text);
  }
}
