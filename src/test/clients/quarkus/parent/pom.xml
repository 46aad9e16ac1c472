<?xml version="1.0" encoding="UTF-8"?>
<!-- Stands in for the POM that groups the extension's two modules, which not every mirror serves.
     It is never installed, and the extension's own jars and POMs are the released ones. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>io.quarkus</groupId>
  <artifactId>quarkus-spring-cloud-config-client-parent</artifactId>
  <version>3.33.2</version>
  <packaging>pom</packaging>
  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>io.quarkus</groupId>
        <artifactId>quarkus-build-parent</artifactId>
        <version>3.33.2</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>
</project>
