<?xml version="1.0" encoding="UTF-8"?>
<!-- Only a list of what .scripts/install-peers.mjs fetches. Nothing is built from it. -->
<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>loopkeeper</groupId>
  <artifactId>orekit-peer</artifactId>
  <version>0</version>
  <dependencies>
    <dependency>
      <groupId>org.orekit</groupId>
      <artifactId>orekit</artifactId>
      <version>13.1</version>
    </dependency>
  </dependencies>
</project>
