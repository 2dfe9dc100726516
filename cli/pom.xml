<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.rorqual</groupId>
    <artifactId>rorqual-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>rorqual-cli</artifactId>
  <description>The command line</description>

  <dependencies>
    <dependency>
      <groupId>org.rorqual</groupId>
      <artifactId>rorqual</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
  </dependencies>

  <build>
    <finalName>rorqual-cli</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
