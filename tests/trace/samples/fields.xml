<?xml version="1.0" encoding="UTF-8"?>
<trace version="1">
  <capture container="pcap"/>
  <interface id="0" link.type="1" snap.length="262144" resolution="6"/>
  <packet number="1" seconds="1700000000" nanoseconds="0" length="42">
    <link destination="00:00:5e:00:53:02" source="00:00:5e:00:53:01" type="2054"/>
    <payload>AAEIAAYEAAEAAF4AUwHAAAIBAABeAFMCxjNkAg==</payload>
    <arp>
      <hardware_type>1</hardware_type>
      <protocol_type>2048</protocol_type>
      <operation>1</operation>
      <operation_name>request</operation_name>
      <sender_mac>00:00:5e:00:53:01</sender_mac>
      <sender_ip>192.0.2.1</sender_ip>
      <target_mac>00:00:5e:00:53:02</target_mac>
      <target_ip>198.51.100.2</target_ip>
    </arp>
    <fields_digest>81459228</fields_digest>
  </packet>
  <packet number="2" seconds="1700000000" nanoseconds="0" length="90">
    <link destination="00:00:5e:00:53:02" source="00:00:5e:00:53:01" type="2048"/>
    <ip>
      <header length="103">
        <version value="4"/>
        <tos precedence="Routine" delay="normal" throughput="normal" relibility="normal" reserved="0"/>
        <total.length value="716"/>
        <id value="7"/>
        <flags reserved="0" df="may" mf="last"/>
        <offset value="0"/>
        <ttl value="64"/>
        <protocol value="17"/>
        <checksum value="54732"/>
        <source address="192.0.2.1"/>
        <destination address="198.51.100.2"/>
        <options/>
        <padding pad=""/>
      </header>
      <payload>
        <udp>
          <udp.header>
            <src port="40000"/>
            <dest port="123"/>
            <udp.length value="206"/>
            <checksum value="35650"/>
          </udp.header>
          <payload>JAIG7AAAgAAAAUAAywBxA+h1RwCAAAAA6HVHAYAAAADodUcCgAAAAOh1RwOAAAAA</payload>
        </udp>
      </payload>
    </ip>
    <ntp>
      <leap>0</leap>
      <version>4</version>
      <mode>4</mode>
      <mode_name>Server</mode_name>
      <stratum>2</stratum>
      <poll>6</poll>
      <precision>-20</precision>
      <root_delay_us>500000</root_delay_us>
      <root_dispersion_us>1250000</root_dispersion_us>
      <reference_id>203.0.113.3</reference_id>
      <reference_time>2023-08-02T21:20:00.500000000Z</reference_time>
      <origin_time>2023-08-02T21:20:01.500000000Z</origin_time>
      <receive_time>2023-08-02T21:20:02.500000000Z</receive_time>
      <transmit_time>2023-08-02T21:20:03.500000000Z</transmit_time>
    </ntp>
    <fields_digest>1548016726</fields_digest>
  </packet>
  <packet number="3" seconds="1700000000" nanoseconds="0" length="129">
    <link destination="00:00:5e:00:53:02" source="00:00:5e:00:53:01" type="2048"/>
    <ip>
      <header length="103">
        <version value="4"/>
        <tos precedence="Routine" delay="normal" throughput="normal" relibility="normal" reserved="0"/>
        <total.length value="788"/>
        <id value="7"/>
        <flags reserved="0" df="may" mf="last"/>
        <offset value="0"/>
        <ttl value="64"/>
        <protocol value="17"/>
        <checksum value="52938"/>
        <source address="192.0.2.1"/>
        <destination address="198.51.100.2"/>
        <options/>
        <padding pad=""/>
      </header>
      <payload>
        <udp>
          <udp.header>
            <src port="40000"/>
            <dest port="4789"/>
            <udp.length value="259"/>
            <checksum value="17496"/>
          </udp.header>
          <payload>CAAAAAAAZAAAAF4AUwIAAF4AUwGBAAAKCABFAAA9AAcAAEARjnLAAAIBxjNkApxAADUAKRpfEjQBAAABAAAAAAAAA3d3dwdleGFtcGxlA2NvbQAAAQAB</payload>
        </udp>
      </payload>
    </ip>
    <vxlan>
      <flags>8</flags>
      <vni>100</vni>
    </vxlan>
    <inner>
      <link>
        <destination>00:00:5e:00:53:02</destination>
        <source>00:00:5e:00:53:01</source>
        <type>2048</type>
        <vlans>
          <item>10</item>
        </vlans>
      </link>
      <ip>
        <total_length>61</total_length>
        <id>7</id>
        <flags>
          <df>may</df>
          <mf>last</mf>
        </flags>
        <offset>0</offset>
        <ttl>64</ttl>
        <protocol>17</protocol>
        <checksum>36466</checksum>
        <source>192.0.2.1</source>
        <destination>198.51.100.2</destination>
      </ip>
      <udp>
        <src>40000</src>
        <dest>53</dest>
        <udp_length>41</udp_length>
        <checksum>6751</checksum>
      </udp>
      <dns>
        <protocol>dns</protocol>
        <id>4660</id>
        <flags>
          <recursion_desired>1</recursion_desired>
        </flags>
        <opcode>0</opcode>
        <opcode_name>query</opcode_name>
        <rcode>0</rcode>
        <rcode_name>NoError</rcode_name>
        <questions>
          <item>
            <name>www.example.com</name>
            <type>1</type>
            <type_name>A</type_name>
            <class>1</class>
          </item>
        </questions>
        <answers/>
        <authorities/>
        <additionals/>
      </dns>
    </inner>
    <fields_digest>1777398520</fields_digest>
  </packet>
</trace>
