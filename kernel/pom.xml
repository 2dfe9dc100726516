<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.rorqual</groupId>
    <artifactId>rorqual-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>rorqual-kernel</artifactId>
  <description>The numerical library: no files, no printing</description>

  <dependencies>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
      <version>3.6.1</version>
    </dependency>
  </dependencies>

  <profiles>
    <!-- The tests tagged "widths" run again with the vectors of AVX2 and of NEON. -->
    <profile>
      <id>widths</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <executions>
              <execution>
                <id>avx2</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <groups>widths</groups>
                  <reportNameSuffix>avx2</reportNameSuffix>
                  <argLine>${jvm.flags} -XX:+IgnoreUnrecognizedVMOptions -XX:UseAVX=2</argLine>
                </configuration>
              </execution>
              <execution>
                <id>128-bit</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <groups>widths</groups>
                  <reportNameSuffix>128-bit</reportNameSuffix>
                  <argLine>${jvm.flags} -XX:+IgnoreUnrecognizedVMOptions -XX:MaxVectorSize=16</argLine>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
