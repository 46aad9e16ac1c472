<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>io.multikey.test</groupId>
  <artifactId>quarkus-client-build</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <modules>
    <module>parent</module>
    <module>app</module>
  </modules>
</project>
