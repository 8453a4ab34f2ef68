<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="loopkeeper" tests="61" failures="0" errors="0">
  <testsuite name="automatic-cover" tests="4" failures="0" errors="0">
    <properties>
      <property name="unknownS" value="0"/>
      <property name="unknownS of L1" value="0"/>
      <property name="evidence of L1" value="simulated"/>
      <property name="unknownS of L2" value="0"/>
      <property name="evidence of L2" value="simulated"/>
      <property name="unknownS of L3" value="0"/>
      <property name="evidence of L3" value="simulated"/>
      <property name="unknownS of L4" value="0"/>
      <property name="evidence of L4" value="simulated"/>
    </properties>
    <testcase classname="automatic-cover" name="darkS of L1 at most 2"></testcase>
    <testcase classname="automatic-cover" name="overlapS at most 0"></testcase>
    <testcase classname="automatic-cover" name="outageS at most 10"></testcase>
    <testcase classname="automatic-cover" name="alarms of loop-dark/L1 exactly 1"></testcase>
  </testsuite>
  <testsuite name="clock-offset" tests="3" failures="0" errors="0">
    <properties>
      <property name="unknownS" value="0"/>
      <property name="unknownS of L1" value="0"/>
      <property name="evidence of L1" value="simulated"/>
      <property name="unknownS of L2" value="0"/>
      <property name="evidence of L2" value="simulated"/>
      <property name="unknownS of L3" value="0"/>
      <property name="evidence of L3" value="simulated"/>
      <property name="unknownS of L4" value="0"/>
      <property name="evidence of L4" value="simulated"/>
    </properties>
    <testcase classname="clock-offset" name="darkS at most 0"></testcase>
    <testcase classname="clock-offset" name="overlapS of L1 at least 20 and at most 80"></testcase>
    <testcase classname="clock-offset" name="acknowledgeS of two-transmitters/L1 at most 60"></testcase>
  </testsuite>
  <testsuite name="failed-satellite" tests="5" failures="0" errors="0">
    <properties>
      <property name="unknownS" value="0"/>
      <property name="unknownS of L1" value="0"/>
      <property name="evidence of L1" value="simulated"/>
      <property name="unknownS of L2" value="0"/>
      <property name="evidence of L2" value="simulated"/>
      <property name="unknownS of L3" value="0"/>
      <property name="evidence of L3" value="simulated"/>
      <property name="unknownS of L4" value="0"/>
      <property name="evidence of L4" value="simulated"/>
    </properties>
    <testcase classname="failed-satellite" name="darkS at most 0"></testcase>
    <testcase classname="failed-satellite" name="overlapS at most 0"></testcase>
    <testcase classname="failed-satellite" name="outageS at most 0"></testcase>
    <testcase classname="failed-satellite" name="acknowledgeS of device-fault/S2 at most 120"></testcase>
    <testcase classname="failed-satellite" name="recoverS of handover-at-risk/L1 at most 600"></testcase>
  </testsuite>
  <testsuite name="gateway-down" tests="3" failures="0" errors="0">
    <properties>
      <property name="unknownS" value="0"/>
      <property name="unknownS of L1" value="0"/>
      <property name="evidence of L1" value="simulated"/>
      <property name="unknownS of L2" value="0"/>
      <property name="evidence of L2" value="simulated"/>
      <property name="unknownS of L3" value="0"/>
      <property name="evidence of L3" value="simulated"/>
      <property name="unknownS of L4" value="0"/>
      <property name="evidence of L4" value="simulated"/>
    </properties>
    <testcase classname="gateway-down" name="outageS at most 0"></testcase>
    <testcase classname="gateway-down" name="spaceHops of pacific-trunk exactly 3"></testcase>
    <testcase classname="gateway-down" name="acknowledgeS of device-fault/Tarawa at most 120"></testcase>
  </testsuite>
  <testsuite name="gso-intrusion" tests="3" failures="0" errors="0">
    <properties>
      <property name="unknownS" value="0"/>
      <property name="unknownS of L1" value="0"/>
      <property name="evidence of L1" value="simulated"/>
      <property name="unknownS of L2" value="0"/>
      <property name="evidence of L2" value="simulated"/>
      <property name="unknownS of L3" value="0"/>
      <property name="evidence of L3" value="simulated"/>
      <property name="unknownS of L4" value="0"/>
      <property name="evidence of L4" value="simulated"/>
    </properties>
    <testcase classname="gso-intrusion" name="recoverS of near-gso/S18 at most 30"></testcase>
    <testcase classname="gso-intrusion" name="outsideLoopS at most 30"></testcase>
    <testcase classname="gso-intrusion" name="darkS at most 0"></testcase>
  </testsuite>
  <testsuite name="interlock" tests="3" failures="0" errors="0">
    <properties>
      <property name="unknownS" value="0"/>
      <property name="unknownS of L1" value="0"/>
      <property name="evidence of L1" value="simulated"/>
      <property name="unknownS of L2" value="0"/>
      <property name="evidence of L2" value="simulated"/>
      <property name="unknownS of L3" value="0"/>
      <property name="evidence of L3" value="simulated"/>
      <property name="unknownS of L4" value="0"/>
      <property name="evidence of L4" value="simulated"/>
    </properties>
    <testcase classname="interlock" name="alarms of near-gso at most 0"></testcase>
    <testcase classname="interlock" name="darkS of L1 at least 1 and at most 11000"></testcase>
    <testcase classname="interlock" name="outsideLoopS at most 0"></testcase>
  </testsuite>
  <testsuite name="late-start" tests="4" failures="0" errors="0">
    <properties>
      <property name="unknownS" value="0"/>
      <property name="unknownS of L1" value="0"/>
      <property name="evidence of L1" value="simulated"/>
      <property name="unknownS of L2" value="0"/>
      <property name="evidence of L2" value="simulated"/>
      <property name="unknownS of L3" value="0"/>
      <property name="evidence of L3" value="simulated"/>
      <property name="unknownS of L4" value="0"/>
      <property name="evidence of L4" value="simulated"/>
    </properties>
    <testcase classname="late-start" name="darkS of L1 at most 8"></testcase>
    <testcase classname="late-start" name="overlapS at most 30"></testcase>
    <testcase classname="late-start" name="switchErrorMs of L1 exactly 8000"></testcase>
    <testcase classname="late-start" name="alarms of loop-dark exactly 1"></testcase>
  </testsuite>
  <testsuite name="link-down" tests="3" failures="0" errors="0">
    <properties>
      <property name="unknownS" value="0"/>
      <property name="unknownS of L1" value="0"/>
      <property name="evidence of L1" value="simulated"/>
      <property name="unknownS of L2" value="0"/>
      <property name="evidence of L2" value="simulated"/>
      <property name="unknownS of L3" value="0"/>
      <property name="evidence of L3" value="simulated"/>
      <property name="unknownS of L4" value="0"/>
      <property name="evidence of L4" value="simulated"/>
    </properties>
    <testcase classname="link-down" name="outageS at most 0"></testcase>
    <testcase classname="link-down" name="interLoopLinks at most 1"></testcase>
    <testcase classname="link-down" name="acknowledgeS of link-down/L1-L3 at most 300"></testcase>
  </testsuite>
  <testsuite name="lost-commands" tests="4" failures="0" errors="0">
    <properties>
      <property name="unknownS" value="0"/>
      <property name="unknownS of L1" value="0"/>
      <property name="evidence of L1" value="simulated"/>
      <property name="unknownS of L2" value="0"/>
      <property name="evidence of L2" value="simulated"/>
      <property name="unknownS of L3" value="0"/>
      <property name="evidence of L3" value="simulated"/>
      <property name="unknownS of L4" value="0"/>
      <property name="evidence of L4" value="simulated"/>
    </properties>
    <testcase classname="lost-commands" name="darkS at most 0"></testcase>
    <testcase classname="lost-commands" name="overlapS at most 0"></testcase>
    <testcase classname="lost-commands" name="alarms of handover-at-risk/L1 at least 1"></testcase>
    <testcase classname="lost-commands" name="acknowledgeS of command-failed/S2 at most 300"></testcase>
  </testsuite>
  <testsuite name="month-of-faults" tests="1" failures="0" errors="0">
    <properties>
      <property name="unknownS" value="0"/>
      <property name="unknownS of L1" value="0"/>
      <property name="evidence of L1" value="simulated"/>
      <property name="unknownS of L2" value="0"/>
      <property name="evidence of L2" value="simulated"/>
      <property name="unknownS of L3" value="0"/>
      <property name="evidence of L3" value="simulated"/>
      <property name="unknownS of L4" value="0"/>
      <property name="evidence of L4" value="simulated"/>
    </properties>
    <testcase classname="month-of-faults" name="outageS at most 2592"></testcase>
  </testsuite>
  <testsuite name="no-start" tests="4" failures="0" errors="0">
    <properties>
      <property name="unknownS" value="0"/>
      <property name="unknownS of L1" value="0"/>
      <property name="evidence of L1" value="simulated"/>
      <property name="unknownS of L2" value="0"/>
      <property name="evidence of L2" value="simulated"/>
      <property name="unknownS of L3" value="0"/>
      <property name="evidence of L3" value="simulated"/>
      <property name="unknownS of L4" value="0"/>
      <property name="evidence of L4" value="simulated"/>
    </properties>
    <testcase classname="no-start" name="darkS of L1 at most 120"></testcase>
    <testcase classname="no-start" name="overlapS at most 0"></testcase>
    <testcase classname="no-start" name="acknowledgeS of loop-dark/L1 at most 60"></testcase>
    <testcase classname="no-start" name="recoverS of command-failed/S2 at most 120"></testcase>
  </testsuite>
  <testsuite name="nominal-day" tests="8" failures="0" errors="0">
    <properties>
      <property name="unknownS" value="0"/>
      <property name="unknownS of L1" value="0"/>
      <property name="evidence of L1" value="simulated"/>
      <property name="unknownS of L2" value="0"/>
      <property name="evidence of L2" value="simulated"/>
      <property name="unknownS of L3" value="0"/>
      <property name="evidence of L3" value="simulated"/>
      <property name="unknownS of L4" value="0"/>
      <property name="evidence of L4" value="simulated"/>
    </properties>
    <testcase classname="nominal-day" name="alarms at most 0"></testcase>
    <testcase classname="nominal-day" name="darkS at most 0"></testcase>
    <testcase classname="nominal-day" name="overlapS at most 0"></testcase>
    <testcase classname="nominal-day" name="outsideLoopS at most 0"></testcase>
    <testcase classname="nominal-day" name="outageS at most 0"></testcase>
    <testcase classname="nominal-day" name="switchErrorMs at most 1"></testcase>
    <testcase classname="nominal-day" name="spaceHops at most 2"></testcase>
    <testcase classname="nominal-day" name="interLoopLinks at most 1"></testcase>
  </testsuite>
  <testsuite name="silent-payload" tests="4" failures="0" errors="0">
    <properties>
      <property name="unknownS" value="0"/>
      <property name="unknownS of L1" value="0"/>
      <property name="evidence of L1" value="simulated"/>
      <property name="unknownS of L2" value="0"/>
      <property name="evidence of L2" value="simulated"/>
      <property name="unknownS of L3" value="0"/>
      <property name="evidence of L3" value="simulated"/>
      <property name="unknownS of L4" value="0"/>
      <property name="evidence of L4" value="simulated"/>
    </properties>
    <testcase classname="silent-payload" name="darkS at most 0"></testcase>
    <testcase classname="silent-payload" name="overlapS at most 0"></testcase>
    <testcase classname="silent-payload" name="acknowledgeS of adapter-silent/S2 at most 120"></testcase>
    <testcase classname="silent-payload" name="acknowledgeS of loop-unknown/L1 at most 120"></testcase>
  </testsuite>
  <testsuite name="slow-uplink" tests="4" failures="0" errors="0">
    <properties>
      <property name="unknownS" value="0"/>
      <property name="unknownS of L1" value="0"/>
      <property name="evidence of L1" value="simulated"/>
      <property name="unknownS of L2" value="0"/>
      <property name="evidence of L2" value="simulated"/>
      <property name="unknownS of L3" value="0"/>
      <property name="evidence of L3" value="simulated"/>
      <property name="unknownS of L4" value="0"/>
      <property name="evidence of L4" value="simulated"/>
    </properties>
    <testcase classname="slow-uplink" name="darkS at most 0"></testcase>
    <testcase classname="slow-uplink" name="switchErrorMs at most 1"></testcase>
    <testcase classname="slow-uplink" name="recoverS of command-failed/S2 at most 90"></testcase>
    <testcase classname="slow-uplink" name="alarms at most 1"></testcase>
  </testsuite>
  <testsuite name="stalled-antenna" tests="3" failures="0" errors="0">
    <properties>
      <property name="unknownS" value="0"/>
      <property name="unknownS of L1" value="0"/>
      <property name="evidence of L1" value="simulated"/>
      <property name="unknownS of L2" value="0"/>
      <property name="evidence of L2" value="simulated"/>
      <property name="unknownS of L3" value="0"/>
      <property name="evidence of L3" value="simulated"/>
      <property name="unknownS of L4" value="0"/>
      <property name="evidence of L4" value="simulated"/>
    </properties>
    <testcase classname="stalled-antenna" name="outageS at most 0"></testcase>
    <testcase classname="stalled-antenna" name="acknowledgeS of station-off-target/Tarawa at most 900"></testcase>
    <testcase classname="stalled-antenna" name="recoverS of station-off-target/Tarawa at most 2700"></testcase>
  </testsuite>
  <testsuite name="stuck-on" tests="5" failures="0" errors="0">
    <properties>
      <property name="unknownS" value="0"/>
      <property name="unknownS of L1" value="0"/>
      <property name="evidence of L1" value="simulated"/>
      <property name="unknownS of L2" value="0"/>
      <property name="evidence of L2" value="simulated"/>
      <property name="unknownS of L3" value="0"/>
      <property name="evidence of L3" value="simulated"/>
      <property name="unknownS of L4" value="0"/>
      <property name="evidence of L4" value="simulated"/>
    </properties>
    <testcase classname="stuck-on" name="darkS at most 0"></testcase>
    <testcase classname="stuck-on" name="overlapS of L1 at most 60"></testcase>
    <testcase classname="stuck-on" name="outsideLoopS at most 60"></testcase>
    <testcase classname="stuck-on" name="acknowledgeS of two-transmitters/L1 at most 30"></testcase>
    <testcase classname="stuck-on" name="recoverS of outside-loop/S3 at most 60"></testcase>
  </testsuite>
</testsuites>
