<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>mlp</groupId>
    <artifactId>mlp-release</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>mlp-notices</artifactId>
  <description>The build step that writes THIRD-PARTY-NOTICES.txt</description>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <!-- The text of Apache-2.0. -->
      <resource>
        <directory>../..</directory>
        <targetPath>mlp/notices</targetPath>
        <includes>
          <include>LICENSE</include>
        </includes>
      </resource>
    </resources>
  </build>
</project>
