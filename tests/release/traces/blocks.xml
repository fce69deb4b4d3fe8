<?xml version="1.0" encoding="UTF-8"?>
<trace version="1">
  <capture container="pcapng">
    <comment>Made-up packets between documentation addresses</comment>
  </capture>
  <interface id="0" link.type="1" snap.length="262144" resolution="9" name="eth0"/>
  <packet number="1" seconds="1700000000" nanoseconds="0" length="74">
    <link destination="00:00:5e:00:53:02" source="00:00:5e:00:53:01" type="2048"/>
    <ip>
      <header length="104">
        <version value="4"/>
        <tos precedence="Routine" delay="normal" throughput="normal" relibility="normal" reserved="0"/>
        <total.length value="1148"/>
        <id value="101"/>
        <flags reserved="0" df="dont" mf="last"/>
        <offset value="0"/>
        <ttl value="64"/>
        <protocol value="6"/>
        <checksum value="59582"/>
        <source address="192.0.2.1"/>
        <destination address="198.51.100.22"/>
        <options/>
        <padding pad=""/>
      </header>
      <payload>
        <tcp>
          <tcp.header>
            <src port="40000"/>
            <dest port="22"/>
            <sequence number="1000"/>
            <acknowledgement number="0"/>
            <offset number="124"/>
            <reserved value="0"/>
            <control syn="1"/>
            <window size="64240"/>
            <checksum value="26754"/>
            <urgent pointer="0"/>
            <tcp.options>
              <tcp.mss kind="2" length="4" size="1460"/>
              <tcp.sack.permitted kind="4" length="2"/>
              <tcp.timestamps kind="8" length="10" value="4096" echo="0"/>
              <tcp.noop kind="1"/>
              <tcp.wscale kind="3" length="3" shift="7"/>
            </tcp.options>
            <padding pad="00"/>
          </tcp.header>
          <payload></payload>
        </tcp>
      </payload>
    </ip>
  </packet>
  <packet number="2" seconds="1700000000" nanoseconds="1250000" length="74">
    <link destination="00:00:5e:00:53:01" source="00:00:5e:00:53:02" type="2048"/>
    <ip>
      <header length="104">
        <version value="4"/>
        <tos precedence="Routine" delay="normal" throughput="normal" relibility="normal" reserved="0"/>
        <total.length value="1164"/>
        <id value="102"/>
        <flags reserved="0" df="dont" mf="last"/>
        <offset value="0"/>
        <ttl value="64"/>
        <protocol value="6"/>
        <checksum value="60603"/>
        <source address="198.51.100.22"/>
        <destination address="192.0.2.1"/>
        <options/>
        <padding pad=""/>
      </header>
      <payload>
        <tcp>
          <tcp.header>
            <src port="22"/>
            <dest port="40000"/>
            <sequence number="5000"/>
            <acknowledgement number="1001"/>
            <offset number="127"/>
            <reserved value="0"/>
            <control ack="1" syn="1"/>
            <window size="64240"/>
            <checksum value="15582"/>
            <urgent pointer="0"/>
            <tcp.options>
              <tcp.mss kind="2" length="4" size="1460"/>
              <tcp.sack.permitted kind="4" length="2"/>
              <tcp.timestamps kind="8" length="10" value="4096" echo="0"/>
              <tcp.noop kind="1"/>
              <tcp.wscale kind="3" length="3" shift="7"/>
            </tcp.options>
            <padding pad="000"/>
          </tcp.header>
          <payload></payload>
        </tcp>
      </payload>
    </ip>
  </packet>
  <packet number="3" seconds="1700000000" nanoseconds="2500000" length="60">
    <link destination="00:00:5e:00:53:02" source="00:00:5e:00:53:01" type="2048"/>
    <ip>
      <header length="104">
        <version value="4"/>
        <tos precedence="Routine" delay="normal" throughput="normal" relibility="normal" reserved="0"/>
        <total.length value="900"/>
        <id value="103"/>
        <flags reserved="0" df="dont" mf="last"/>
        <offset value="0"/>
        <ttl value="64"/>
        <protocol value="6"/>
        <checksum value="25415"/>
        <source address="192.0.2.1"/>
        <destination address="198.51.100.22"/>
        <options/>
        <padding pad="0"/>
      </header>
      <payload>
        <tcp>
          <tcp.header>
            <src port="40000"/>
            <dest port="22"/>
            <sequence number="1001"/>
            <acknowledgement number="5001"/>
            <offset number="78"/>
            <reserved value="0"/>
            <control ack="1"/>
            <window size="64240"/>
            <checksum value="54310"/>
            <urgent pointer="0"/>
            <tcp.options>
              <tcp.end kind="0"/>
            </tcp.options>
            <padding pad="000"/>
          </tcp.header>
          <payload></payload>
        </tcp>
      </payload>
    </ip>
    <trailer>AAAAAAAA</trailer>
  </packet>
  <packet number="4" seconds="1700000000" nanoseconds="3750000" length="70">
    <comment>Offloaded: &lt;checksum&gt; isn’t final</comment>
    <link destination="00:00:5e:00:53:02" source="00:00:5e:00:53:01" type="2048"/>
    <ip>
      <header length="104">
        <version value="4"/>
        <tos precedence="Routine" delay="normal" throughput="normal" relibility="normal" reserved="0"/>
        <total.length value="960"/>
        <id value="104"/>
        <flags reserved="0" df="dont" mf="last"/>
        <offset value="0"/>
        <ttl value="64"/>
        <protocol value="6"/>
        <checksum value="23623"/>
        <source address="192.0.2.1"/>
        <destination address="198.51.100.22"/>
        <options/>
        <padding pad="0"/>
      </header>
      <payload>
        <tcp>
          <tcp.header>
            <src port="40000"/>
            <dest port="22"/>
            <sequence number="1001"/>
            <acknowledgement number="5001"/>
            <offset number="83"/>
            <reserved value="0"/>
            <control ack="1" psh="1"/>
            <window size="64240"/>
            <checksum value="46125" binary="4660"/>
            <urgent pointer="0"/>
            <tcp.options>
              <tcp.end kind="0"/>
            </tcp.options>
            <padding pad="0"/>
          </tcp.header>
          <payload>AAAADAoVAAAAAAAAAAAAAA==</payload>
        </tcp>
      </payload>
    </ip>
  </packet>
  <packet number="5" seconds="1700000000" nanoseconds="5000000" length="54">
    <link destination="00:00:5e:00:53:02" source="00:00:5e:00:53:01" type="2048">
      <vlan type="33024" priority="0" dei="0" id="7"/>
    </link>
    <ip>
      <header length="104">
        <version value="4"/>
        <tos precedence="Routine" delay="normal" throughput="normal" relibility="normal" reserved="0"/>
        <total.length value="652"/>
        <id value="105"/>
        <flags reserved="0" df="dont" mf="last"/>
        <offset value="0"/>
        <ttl value="64"/>
        <protocol value="17"/>
        <checksum value="18777"/>
        <source address="192.0.2.1"/>
        <destination address="198.51.100.22"/>
        <options/>
        <padding pad=""/>
      </header>
      <payload>
        <udp>
          <udp.header>
            <src port="40002"/>
            <dest port="20880"/>
            <udp.length value="156"/>
            <checksum value="31080"/>
          </udp.header>
          <payload>SARwaW5nkVo=</payload>
        </udp>
      </payload>
    </ip>
  </packet>
  <packet number="6" seconds="1700000000" nanoseconds="6250000" length="92">
    <link destination="00:00:5e:00:53:02" source="00:00:5e:00:53:01" type="34525"/>
    <ipv6>
      <ipv6.header>
        <traffic.class value="0"/>
        <flow.label value="48879"/>
        <payload.length value="38"/>
        <next.header value="6"/>
        <hop.limit value="64"/>
        <source address="2001:db8::1"/>
        <destination address="2001:db8::2"/>
      </ipv6.header>
      <payload>
        <tcp>
          <tcp.header>
            <src port="40001"/>
            <dest port="80"/>
            <sequence number="7000"/>
            <acknowledgement number="9000"/>
            <offset number="80"/>
            <reserved value="0"/>
            <control ack="1" psh="1"/>
            <window size="64240"/>
            <checksum value="15855"/>
            <urgent pointer="0"/>
            <tcp.options>
              <tcp.end kind="0"/>
            </tcp.options>
            <padding pad="000"/>
          </tcp.header>
          <payload>R0VUIC8gSFRUUC8xLjANCg0K</payload>
        </tcp>
      </payload>
    </ipv6>
  </packet>
  <packet number="7" seconds="1700000000" nanoseconds="7500000" length="42">
    <link destination="00:00:5e:00:53:02" source="00:00:5e:00:53:01" type="2054"/>
    <payload>AAEIAAYEAAEAAF4AUwHAAAIBAAAAAAAAwAAC/g==</payload>
  </packet>
  <packet number="8" seconds="1700000000" nanoseconds="8750000" length="1454" captured="64">
    <link destination="00:00:5e:00:53:01" source="00:00:5e:00:53:02" type="2048"/>
    <ip>
      <header length="104">
        <version value="4"/>
        <tos precedence="Routine" delay="normal" throughput="normal" relibility="normal" reserved="0"/>
        <total.length value="932"/>
        <id value="106"/>
        <flags reserved="0" df="dont" mf="last"/>
        <offset value="0"/>
        <ttl value="64"/>
        <protocol value="6"/>
        <checksum value="23877"/>
        <source address="198.51.100.22"/>
        <destination address="192.0.2.1"/>
        <options/>
        <padding pad="0"/>
      </header>
      <payload>
        <tcp>
          <tcp.header>
            <src port="443"/>
            <dest port="40003"/>
            <sequence number="1"/>
            <acknowledgement number="1"/>
            <offset number="80"/>
            <reserved value="0"/>
            <control ack="1"/>
            <window size="64240"/>
            <checksum value="37502" binary="9504"/>
            <urgent pointer="0"/>
            <tcp.options>
              <tcp.end kind="0"/>
            </tcp.options>
            <padding pad="00"/>
          </tcp.header>
          <payload>AAAAAAAAAAAAAA==</payload>
        </tcp>
      </payload>
    </ip>
    <binary ip.length="1440"/>
  </packet>
  <packet number="9" seconds="1700000000" nanoseconds="10000000" length="47">
    <link destination="00:00:5e:00:53:02" source="00:00:5e:00:53:01" type="2048"/>
    <ip>
      <header length="105">
        <version value="4"/>
        <tos precedence="Routine" delay="normal" throughput="normal" relibility="normal" reserved="0"/>
        <total.length value="468"/>
        <id value="107"/>
        <flags reserved="0" df="may" mf="last"/>
        <offset value="185"/>
        <ttl value="64"/>
        <protocol value="17"/>
        <checksum value="06130"/>
        <source address="192.0.2.1"/>
        <destination address="198.51.100.22"/>
        <options/>
        <padding pad="000"/>
      </header>
      <payload>bGFzdCBmcmFnbWVudA==</payload>
    </ip>
  </packet>
  <pcapng.block type="5">
    <content>AAAAAP6clxeAlsI2</content>
  </pcapng.block>
</trace>
