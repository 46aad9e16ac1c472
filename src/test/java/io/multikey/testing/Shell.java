package io.multikey.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs scripts with bash in a folder, among them the procedures of docs/backup.md. */
public final class Shell {
  private final List<String> command = new ArrayList<>();

  public Shell() {
    this(Scratch.folder(), List.of());
  }

  Shell(Path folder, List<String> launcher) {
    command.addAll(launcher);
    command.addAll(List.of("env", "--chdir=" + folder));
  }

  /** The block of commands under this heading. */
  public static String procedure(String heading) {
    Matcher block =
        Pattern.compile("(?s)\n### " + Pattern.quote(heading) + "\n[^#]*?```sh\n(.*?)```")
            .matcher(contentOf(Path.of("docs/backup.md").toFile(), UTF_8));
    assertThat(block.find()).as("the docs have the procedure %s", heading).isTrue();
    return block.group(1);
  }

  public Shell with(String variable, Object value) {
    command.add(variable + "=" + value);
    return this;
  }

  /** Returns what the script printed. It must succeed. */
  public String run(String script) {
    List<String> whole = new ArrayList<>(command);
    whole.addAll(List.of("timeout", "120", "bash", "-c", script));
    return Programs.run(whole);
  }

  public String follow(String heading) {
    return run(procedure(heading));
  }

  /** Returns what the procedure printed. It must fail. */
  public String failToFollow(String heading) {
    return run(procedure(heading) + "[ $? != 0 ]");
  }
}
