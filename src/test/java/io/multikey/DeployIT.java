package io.multikey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.Probe;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.autoscaling.v2.HorizontalPodAutoscaler;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.multikey.testing.Client;
import io.multikey.testing.Postgres;
import io.multikey.testing.Scratch;
import io.multikey.testing.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The manifests and the dashboard, held against Kubernetes's schema and the running service. */
class DeployIT {
  private static final Path MANIFESTS = Path.of("deploy/kubernetes");
  private static final Map<String, Class<?>> KINDS =
      Map.of(
          "apps/v1 Deployment", Deployment.class,
          "v1 Service", io.fabric8.kubernetes.api.model.Service.class,
          "v1 PersistentVolumeClaim", PersistentVolumeClaim.class,
          "networking.k8s.io/v1 NetworkPolicy", NetworkPolicy.class,
          "autoscaling/v2 HorizontalPodAutoscaler", HorizontalPodAutoscaler.class,
          "policy/v1 PodDisruptionBudget", PodDisruptionBudget.class);

  /** The model's classes would keep an unknown field through their "any setter". */
  private static final ObjectMapper STRICT =
      YAMLMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .annotationIntrospector(
              new com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector() {
                @Override
                public Boolean hasAnySetter(
                    com.fasterxml.jackson.databind.introspect.Annotated member) {
                  return false;
                }
              })
          .build();

  private static Object parse(String yaml) throws IOException {
    JsonNode tree = STRICT.readTree(yaml);
    return STRICT.treeToValue(
        tree, KINDS.get(tree.get("apiVersion").asText() + " " + tree.get("kind").asText()));
  }

  private static Container container(String folder) throws IOException {
    return ((Deployment)
            parse(Files.readString(MANIFESTS.resolve(folder).resolve("deployment.yaml"))))
        .getSpec()
        .getTemplate()
        .getSpec()
        .getContainers()
        .get(0);
  }

  /** A file with what the secret has under that name. The path must be in a mount. */
  private static String mounted(String path, String overlay, Map<String, String> secrets)
      throws IOException {
    Path file = Path.of(path);
    assertThat(
            Stream.of(container("base"), container(overlay))
                .flatMap(each -> each.getVolumeMounts().stream()))
        .anyMatch(mount -> mount.getMountPath().equals(file.getParent().toString()));
    return Files.writeString(
            Scratch.folder().resolve(file.getFileName()),
            secrets.get(file.getFileName().toString()))
        .toString();
  }

  @ParameterizedTest
  @ValueSource(strings = {"base", "postgres", "sqlite"})
  void everyManifestIsListedAndHasOnlyFieldsThatKubernetesKnows(String name) throws IOException {
    Path folder = MANIFESTS.resolve(name);
    JsonNode kustomization = STRICT.readTree(folder.resolve("kustomization.yaml").toFile());
    List<String> listed = new ArrayList<>(Client.texts(kustomization.get("resources")));
    listed.addAll(Client.each(kustomization.path("patches"), "path"));
    listed.remove("../base");
    assertThat(folder.toFile().list((parent, file) -> !file.equals("kustomization.yaml")))
        .containsExactlyInAnyOrderElementsOf(listed);
    for (String file : listed) {
      assertThat(parse(Files.readString(folder.resolve(file)))).hasFieldOrProperty("spec");
    }
  }

  @Test
  void aPodThatLostItsTokensDoesNotStart() throws IOException {
    Service service = new Service("mkstorage.storage.engine=memmap");
    container("base").getEnv().stream()
        .filter(variable -> !variable.getName().contains("_TOKENS_"))
        .forEach(variable -> service.env(variable.getName(), variable.getValue()));
    assertThat(service.refusal()).contains("mkstorage.auth.required").doesNotContain("\tat ");
  }

  @Test
  void aMisspeltFieldWouldBeNoticed() throws IOException {
    String misspelt =
        Files.readString(MANIFESTS.resolve("base/deployment.yaml"))
            .replace("readOnlyRootFilesystem", "readOnlyRootFileSystem");
    assertThatThrownBy(() -> parse(misspelt)).hasMessageContaining("readOnlyRootFileSystem");
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgres", "sqlite"})
  void withAnOverlaysSettingsTheProbesPassAndTheDashboardsMetricsExist(String overlay)
      throws IOException {
    Map<String, String> secrets =
        Map.of(
            "admin",
            "a",
            "metrics",
            "m",
            "url",
            Postgres.shared().newUrl().replace("?user=postgres", ""),
            "username",
            "postgres",
            "password",
            "p$w");
    Container base = container("base");
    try (Service service = new Service().env("KUBERNETES_SERVICE_HOST", "127.0.0.1")) {
      for (EnvVar variable :
          Stream.concat(base.getEnv().stream(), container(overlay).getEnv().stream()).toList()) {
        service.env(
            variable.getName(),
            variable.getName().endsWith("_FILE")
                ? mounted(variable.getValue(), overlay, secrets)
                : variable.getValue() != null
                    ? variable.getValue()
                    : secrets.get(variable.getValueFrom().getSecretKeyRef().getKey()));
      }
      Client client = service.start().client();
      assertThat(service.log()).contains("The storage engine is " + overlay);
      for (Probe probe :
          List.of(base.getStartupProbe(), base.getLivenessProbe(), base.getReadinessProbe())) {
        assertThat(probe.getHttpGet().getPort().getStrVal())
            .isEqualTo(base.getPorts().get(0).getName());
        client.get(probe.getHttpGet().getPath()).is(200);
      }
      client.with("Authorization", "Bearer a").post("/v1/s/a", "v").is(200);
      client.with("Authorization", "Bearer m").get("/v1/s/a").is(403);

      String scrape = client.with("Authorization", "Bearer m").get("/actuator/prometheus").value();
      List<String> expressions =
          Client.parse(Files.readString(Path.of("deploy/grafana/multikey.json")))
              .findValuesAsText("expr");
      assertThat(expressions)
          .isNotEmpty()
          .allSatisfy(
              expression ->
                  assertThat(scrape)
                      .containsPattern(
                          "(?m)^" + expression.replaceFirst(".*?(\\w+)\\{job.*", "$1") + "[ {]"));
    }
  }
}
