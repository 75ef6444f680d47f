package mlp.app.internal.job;

import static mlp.app.internal.job.Desk.BASE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JobNameTest {
  private final Desk desk;

  JobNameTest(@TempDir Path folder) {
    desk = new Desk(folder);
  }

  @Test
  void aNameWithoutItsEndingSuggestsTheFileEvenBesideAFolderOfThatName() {
    desk.write("kpp.toml", BASE);
    assertThatThrownBy(() -> desk.open("kpp")).hasMessageEndingWith("did you mean 'kpp.toml'?");
    desk.write("kpp/results.json", "");
    assertThatThrownBy(() -> desk.open("kpp")).hasMessageEndingWith("did you mean 'kpp.toml'?");
  }

  @Test
  void anExampleBesideTheUsersFileOfThatNameWarns() {
    desk.write("hjb.toml", BASE);
    desk.open("hjb");
    assertThat(desk.warnings).containsExactly("'hjb' is the example, not your file hjb.toml");
  }
}
