<?xml version="1.0" encoding="UTF-8"?>
<trace version="1">
  <capture container="pcap"/>
  <interface id="0" link.type="1" snap.length="262144" resolution="6"/>
  <packet number="1" seconds="0" nanoseconds="0" length="47">
    <link destination="00:00:5e:00:53:12" source="00:00:5e:00:53:11" type="2048"/>
    <ip>
      <header length="104">
        <version value="4"/>
        <tos precedence="Routine" delay="normal" throughput="normal" relibility="normal" reserved="0"/>
        <total.length value="644"/>
        <id value="2"/>
        <flags reserved="0" df="dont" mf="last"/>
        <offset value="0"/>
        <ttl value="64"/>
        <protocol value="17"/>
        <checksum value="26196"/>
        <source address="203.0.113.1"/>
        <destination address="203.0.113.2"/>
        <options/>
        <padding pad="00"/>
      </header>
      <payload>
        <udp>
          <udp.header>
            <src port="40001"/>
            <dest port="7"/>
            <udp.length value="148"/>
            <checksum value="45224"/>
          </udp.header>
          <payload>aGVsbG8=</payload>
        </udp>
      </payload>
    </ip>
  </packet>
  <packet number="2" seconds="0" nanoseconds="1000" length="74">
    <link destination="00:00:5e:00:53:12" source="00:00:5e:00:53:11" type="2048"/>
    <ip>
      <header length="104">
        <version value="4"/>
        <tos precedence="Routine" delay="normal" throughput="normal" relibility="normal" reserved="0"/>
        <total.length value="1172"/>
        <id value="3"/>
        <flags reserved="0" df="dont" mf="last"/>
        <offset value="0"/>
        <ttl value="64"/>
        <protocol value="6"/>
        <checksum value="01720"/>
        <source address="203.0.113.1"/>
        <destination address="203.0.113.2"/>
        <options/>
        <padding pad="00"/>
      </header>
      <payload>
        <tcp>
          <tcp.header>
            <src port="40000"/>
            <dest port="22"/>
            <sequence number="11000"/>
            <acknowledgement number="5000"/>
            <offset number="129"/>
            <reserved value="0"/>
            <control syn="1" ece="1" cwr="1"/>
            <window size="64240"/>
            <checksum value="50762"/>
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
  <packet number="3" seconds="0" nanoseconds="2000" length="66">
    <link destination="00:00:5e:00:53:12" source="00:00:5e:00:53:11" type="2048"/>
    <ip>
      <header length="104">
        <version value="4"/>
        <tos precedence="Routine" delay="normal" throughput="normal" relibility="normal" reserved="0"/>
        <total.length value="1036"/>
        <id value="5"/>
        <flags reserved="0" df="dont" mf="last"/>
        <offset value="0"/>
        <ttl value="64"/>
        <protocol value="6"/>
        <checksum value="00954"/>
        <source address="203.0.113.1"/>
        <destination address="203.0.113.2"/>
        <options/>
        <padding pad="00"/>
      </header>
      <payload>
        <tcp>
          <tcp.header>
            <src port="40002"/>
            <dest port="22"/>
            <sequence number="21000"/>
            <acknowledgement number="5000"/>
            <offset number="103"/>
            <reserved value="0"/>
            <control ack="1"/>
            <window size="64240"/>
            <checksum value="04324"/>
            <urgent pointer="0"/>
            <tcp.options>
              <tcp.noop kind="1"/>
              <tcp.noop kind="1"/>
              <tcp.sack kind="5" length="10">
                <tcp.block left="4096" right="8192"/>
              </tcp.sack>
            </tcp.options>
            <padding pad="0"/>
          </tcp.header>
          <payload></payload>
        </tcp>
      </payload>
    </ip>
  </packet>
  <packet number="4" seconds="0" nanoseconds="3000" length="71">
    <link destination="00:00:5e:00:53:12" source="00:00:5e:00:53:11" type="2048"/>
    <ip>
      <header length="104">
        <version value="4"/>
        <tos precedence="Routine" delay="normal" throughput="normal" relibility="normal" reserved="0"/>
        <total.length value="688"/>
        <id value="6"/>
        <flags reserved="0" df="dont" mf="last"/>
        <offset value="0"/>
        <ttl value="64"/>
        <protocol value="17"/>
        <checksum value="24144"/>
        <source address="203.0.113.1"/>
        <destination address="203.0.113.2"/>
        <options/>
        <padding pad="00"/>
      </header>
      <payload>
        <udp>
          <udp.header>
            <src port="40001"/>
            <dest port="53"/>
            <udp.length value="181"/>
            <checksum value="58272"/>
          </udp.header>
          <payload>EjQBAAABAAAAAAAAA2xhYgdleGFtcGxlAAABAAE=</payload>
        </udp>
      </payload>
    </ip>
  </packet>
  <packet number="5" seconds="0" nanoseconds="4000" length="58">
    <link destination="00:00:5e:00:53:12" source="00:00:5e:00:53:11" type="2048"/>
    <ip>
      <header length="104">
        <version value="4"/>
        <tos precedence="Routine" delay="normal" throughput="normal" relibility="normal" reserved="0"/>
        <total.length value="476"/>
        <id value="7"/>
        <flags reserved="0" df="dont" mf="last"/>
        <offset value="0"/>
        <ttl value="64"/>
        <protocol value="1"/>
        <checksum value="23390"/>
        <source address="203.0.113.1"/>
        <destination address="203.0.113.2"/>
        <options/>
        <padding pad="000"/>
      </header>
      <payload>CAB8ugABAAFwaW5ncGluZ3BpbmdwaW5n</payload>
    </ip>
  </packet>
  <packet number="6" seconds="0" nanoseconds="5000" length="46">
    <link destination="00:00:5e:00:53:12" source="00:00:5e:00:53:11" type="2048"/>
    <ip>
      <header length="120">
        <version value="4"/>
        <tos precedence="Routine" delay="normal" throughput="normal" relibility="normal" reserved="0"/>
        <total.length value="520"/>
        <id value="8"/>
        <flags reserved="0" df="dont" mf="last"/>
        <offset value="0"/>
        <ttl value="64"/>
        <protocol value="2"/>
        <checksum value="59562"/>
        <source address="203.0.113.1"/>
        <destination address="203.0.113.2"/>
        <options>
          <option copied="1" class="0" number="20" length="4" data="0000"/>
        </options>
        <padding pad="00"/>
      </header>
      <payload>FgAJ+uAAAAU=</payload>
    </ip>
  </packet>
  <packet number="7" seconds="0" nanoseconds="6000" length="62">
    <link destination="00:00:5e:00:53:12" source="00:00:5e:00:53:11" type="2048"/>
    <ip>
      <header length="137">
        <version value="4"/>
        <tos precedence="Routine" delay="normal" throughput="normal" relibility="normal" reserved="0"/>
        <total.length value="784"/>
        <id value="9"/>
        <flags reserved="0" df="dont" mf="last"/>
        <offset value="0"/>
        <ttl value="64"/>
        <protocol value="17"/>
        <checksum value="58868"/>
        <source address="203.0.113.1"/>
        <destination address="203.0.113.2"/>
        <options>
          <record copied="0" class="0" number="7" length="7" pointer="4">
            <hop address="0.0.0.0"/>
          </record>
          <end copied="0" class="0" number="0"/>
        </options>
        <padding pad=""/>
      </header>
      <payload>
        <udp>
          <udp.header>
            <src port="40001"/>
            <dest port="7"/>
            <udp.length value="156"/>
            <checksum value="63306"/>
          </udp.header>
          <payload>cmVjb3JkIHJvdXRl</payload>
        </udp>
      </payload>
    </ip>
  </packet>
  <packet number="8" seconds="0" nanoseconds="7000" length="47">
    <link destination="00:00:5e:00:53:12" source="00:00:5e:00:53:11" type="2048"/>
    <ip>
      <header length="104">
        <version value="4"/>
        <tos precedence="Routine" delay="normal" throughput="normal" relibility="normal" reserved="0"/>
        <total.length value="464"/>
        <id value="10"/>
        <flags reserved="0" df="may" mf="last"/>
        <offset value="185"/>
        <ttl value="64"/>
        <protocol value="17"/>
        <checksum value="19615"/>
        <source address="203.0.113.1"/>
        <destination address="203.0.113.2"/>
        <options/>
        <padding pad=""/>
      </header>
      <payload>bGFzdCBmcmFnbWVudA==</payload>
    </ip>
  </packet>
  <packet number="9" seconds="0" nanoseconds="8000" length="56">
    <link destination="00:00:5e:00:53:12" source="00:00:5e:00:53:11" type="2048"/>
    <ip>
      <header length="104">
        <version value="4"/>
        <tos precedence="Routine" delay="normal" throughput="normal" relibility="normal" reserved="0"/>
        <total.length value="676"/>
        <id value="1"/>
        <flags reserved="0" df="dont" mf="last"/>
        <offset value="0"/>
        <ttl value="64"/>
        <protocol value="17"/>
        <checksum value="25682"/>
        <source address="203.0.113.1"/>
        <destination address="203.0.113.2"/>
        <options/>
        <padding pad="00"/>
      </header>
      <payload>
        <udp>
          <udp.header>
            <src port="40001"/>
            <dest port="7"/>
            <udp.length value="174"/>
            <checksum value="34166" binary="4660"/>
          </udp.header>
          <payload>d3JvbmcgY2hlY2tzdW0=</payload>
        </udp>
      </payload>
    </ip>
  </packet>
  <packet number="10" seconds="0" nanoseconds="9000" length="53">
    <link destination="00:00:5e:00:53:12" source="00:00:5e:00:53:11" type="2048"/>
    <ip>
      <header length="104">
        <version value="4"/>
        <tos precedence="Routine" delay="normal" throughput="normal" relibility="normal" reserved="0"/>
        <total.length value="644"/>
        <id value="1"/>
        <flags reserved="0" df="may" mf="last"/>
        <offset value="0"/>
        <ttl value="64"/>
        <protocol value="17"/>
        <checksum value="34674"/>
        <source address="203.0.113.1"/>
        <destination address="203.0.113.2"/>
        <options/>
        <padding pad="000"/>
      </header>
      <payload>
        <udp>
          <udp.header>
            <src port="9"/>
            <dest port="7"/>
            <udp.length value="148"/>
            <checksum value="0"/>
          </udp.header>
          <payload>bm8gY2hlY2tzdW0=</payload>
        </udp>
      </payload>
    </ip>
  </packet>
  <packet number="11" seconds="0" nanoseconds="10000" length="52">
    <link destination="00:00:5e:00:53:12" source="00:00:5e:00:53:11" type="2048"/>
    <ip>
      <header length="104">
        <version value="4"/>
        <tos precedence="Routine" delay="normal" throughput="normal" relibility="normal" reserved="0"/>
        <total.length value="468"/>
        <id value="11"/>
        <flags reserved="0" df="dont" mf="last"/>
        <offset value="0"/>
        <ttl value="64"/>
        <protocol value="253"/>
        <checksum value="14715"/>
        <source address="203.0.113.1"/>
        <destination address="203.0.113.2"/>
        <options/>
        <padding pad=""/>
      </header>
      <payload>PD94bWwgJiA8L3BheWxvYWQ+</payload>
    </ip>
  </packet>
  <packet number="12" seconds="0" nanoseconds="11000" length="92">
    <link destination="00:00:5e:00:53:12" source="00:00:5e:00:53:11" type="34525"/>
    <ipv6>
      <ipv6.header>
        <traffic.class value="0"/>
        <flow.label value="74565"/>
        <payload.length value="38"/>
        <next.header value="6"/>
        <hop.limit value="64"/>
        <source address="2001:db8:113::1"/>
        <destination address="2001:db8:113::2"/>
      </ipv6.header>
      <payload>
        <tcp>
          <tcp.header>
            <src port="40000"/>
            <dest port="80"/>
            <sequence number="56000"/>
            <acknowledgement number="5000"/>
            <offset number="80"/>
            <reserved value="0"/>
            <control ack="1" psh="1"/>
            <window size="64240"/>
            <checksum value="13816"/>
            <urgent pointer="0"/>
            <tcp.options>
              <tcp.end kind="0"/>
            </tcp.options>
            <padding pad="00"/>
          </tcp.header>
          <payload>R0VUIC8gSFRUUC8xLjANCg0K</payload>
        </tcp>
      </payload>
    </ipv6>
  </packet>
  <packet number="13" seconds="0" nanoseconds="12000" length="42">
    <link destination="ff:ff:ff:ff:ff:ff" source="00:00:5e:00:53:11" type="2054"/>
    <payload>AAEIAAYEAAEAAF4AUxHLAHEBAAAAAAAAywBxAg==</payload>
  </packet>
  <packet number="14" seconds="0" nanoseconds="13000" length="60">
    <link destination="00:00:5e:00:53:12" source="00:00:5e:00:53:11" type="2048">
      <vlan type="33024" priority="3" dei="0" id="10"/>
    </link>
    <ip>
      <header length="104">
        <version value="4"/>
        <tos precedence="Routine" delay="normal" throughput="normal" relibility="normal" reserved="0"/>
        <total.length value="636"/>
        <id value="12"/>
        <flags reserved="0" df="dont" mf="last"/>
        <offset value="0"/>
        <ttl value="64"/>
        <protocol value="17"/>
        <checksum value="14209"/>
        <source address="203.0.113.1"/>
        <destination address="203.0.113.2"/>
        <options/>
        <padding pad="0"/>
      </header>
      <payload>
        <udp>
          <udp.header>
            <src port="40001"/>
            <dest port="7"/>
            <udp.length value="144"/>
            <checksum value="15956"/>
          </udp.header>
          <payload>dGFn</payload>
        </udp>
      </payload>
    </ip>
    <trailer>AAAAAAAAAAAAAAA=</trailer>
  </packet>
  <packet number="15" seconds="0" nanoseconds="14000" length="58">
    <link destination="00:00:5e:00:53:12" source="00:00:5e:00:53:11" type="2048">
      <vlan type="34984" priority="0" dei="0" id="100"/>
      <vlan type="33024" priority="0" dei="0" id="10"/>
    </link>
    <ip>
      <header length="104">
        <version value="4"/>
        <tos precedence="Routine" delay="normal" throughput="normal" relibility="normal" reserved="0"/>
        <total.length value="648"/>
        <id value="13"/>
        <flags reserved="0" df="dont" mf="last"/>
        <offset value="0"/>
        <ttl value="64"/>
        <protocol value="17"/>
        <checksum value="13950"/>
        <source address="203.0.113.1"/>
        <destination address="203.0.113.2"/>
        <options/>
        <padding pad="0"/>
      </header>
      <payload>
        <udp>
          <udp.header>
            <src port="40001"/>
            <dest port="7"/>
            <udp.length value="151"/>
            <checksum value="5621"/>
          </udp.header>
          <payload>dHdvIHRhZ3M=</payload>
        </udp>
      </payload>
    </ip>
  </packet>
  <packet number="16" seconds="0" nanoseconds="15000" length="62">
    <link destination="00:00:5e:00:53:12" source="00:00:5e:00:53:11" type="34998"/>
    <payload>bm90IElQbm90IElQbm90IElQbm90IElQbm90IElQbm90IElQbm90IElQbm90IElQ</payload>
  </packet>
  <packet number="17" seconds="0" nanoseconds="16000" length="1514">
    <link destination="00:00:5e:00:53:12" source="00:00:5e:00:53:11" type="2048"/>
    <ip>
      <header length="104">
        <version value="4"/>
        <tos precedence="CRITIC" delay="low" throughput="high" relibility="normal" reserved="0" ecn="2"/>
        <total.length value="3600"/>
        <id value="4"/>
        <flags reserved="0" df="dont" mf="last"/>
        <offset value="0"/>
        <ttl value="64"/>
        <protocol value="6"/>
        <checksum value="56451"/>
        <source address="203.0.113.1"/>
        <destination address="203.0.113.2"/>
        <options/>
        <padding pad=""/>
      </header>
      <payload>
        <tcp>
          <tcp.header>
            <src port="40000"/>
            <dest port="22"/>
            <sequence number="16000"/>
            <acknowledgement number="5000"/>
            <offset number="101"/>
            <reserved value="0"/>
            <control ack="1" psh="1"/>
            <window size="64240"/>
            <checksum value="32112"/>
            <urgent pointer="0"/>
            <tcp.options>
              <tcp.noop kind="1"/>
              <tcp.noop kind="1"/>
              <tcp.timestamps kind="8" length="10" value="4097" echo="8192"/>
            </tcp.options>
            <padding pad="0"/>
          </tcp.header>
          <payload>kRMpniBUAz4QEOfO8U5S7aJijHGggwdriQyhV01XZGTooGxtZpquqFXG+CQwiK0H8/g9oUUogaJNWMnWTFvfSmfVKVPcR8/hIueisGSzWmCV6iWWjwC6dTW7VT0Vt0FUKBKSYW0o/HUyvQqWcCrjf1RsakHDkhDROpU224RPp++2MCALEjyQn/sl2hyGRBpFcDoGxh9vVqyoGByZhSnz5pcr7BnEUmarMqlueTQ4zZuXEupcT5SurwJXUPpIOYZpzpjuNQoJ+iiQ97kypUNal05NbYYH2znjq5FFUoe2YMYduGst2wqa5fOHv4TF4bu8iJ0MERRhDAPFhi739VOHRfYmOatG0oshO+wgOjoAQzqEk0qaBOwxD8yZGcjP4EUeXbAIzk+xeTzXWAIM4CGU7UF+ODeB9wcfM8M1XwtUAE5AwSALtzU58jIdXdeSVqVkclQ3Q3E1xVvOIu8z8H1QcE5IEDDnu8a20JQzeI2EY76apSVzHMaZBwJp8hPrTWcNLgg8Pr0zW1aZEqwWc6hJSxMyJ0Nrg5MDjPo3PWe01NTI5ernqbHijls+RsQY5PLCeO8AeDUqLm8G5I/yJ0pwhi8PboyMX+ivdSe5tBYOKQs5dPMnaGeKX7u4IYFQXue/YDtOXGI7vvGZC8qE/GcA2667UYvHCi0PvKJ73Y8zQSGFZZUSBE8xjMzz3c1UJkFA1Eb/9C2wegss8g8oAr4Fqtf2eFPyBW9DXFXisJeVjKBNAJCUqWQa+4vrqBwzY685BRxCPqmi9aw2PYRpesX16emqPIFlzuNThWRejEdodEmRM2UvHTSFdtjsnJKbEDKnpzrULF1iJCjoo5Qh1zBiFktgRkcRWIRJYAIARoZuAJ/YzT3zIsSEKlPowmaa25OnK8jLWzx4/LzQjmZ/7Qo7xYYxgwbq7cLm5nCi+TwwrO9DNs7pGLO31WFqnPTeiaKDMOOw234W4V5yHG1E1rVQiGAc3JjvVvM3ZNW2j1NQWl65z3uIcznveRRaNDOLQCcapYaETVbHbvuJQlFl5vkrx/LyHSi2tqdU9ownmatYfus3SbkEJ38mSfgXg0FXz8hMD+mcWM/IVaMV3EMaaOLyAL/pgEE7aK8MhhmWoDBOZ96TY/9LJfJX2i9QQPxzASL1M+AIOx41aO2p+E9ZIz2nJGPyXzZQM278lxM/EXmJA6sPE6DLVeGE9cX/g6+/zBGca52kqRZ0oLoskjjlZk93HRvPlK8WUVY4d6Rvb+vJiyYPOHPfg33iDPOeThzzK9i7y7grVZsRTxO/3mcdeVljiu/CulOxcMxWBNS/295bH4WtSZuswQ5tnTXrIxtvubY5IeyvVJ+kn01DWDaRdgOXf8bwTEufGmnMnllNq9UDiXArcovYXFo3T36SqIWz7pf1fxCqcTBmPQTCpb+CbgQXc4twpZN5MJY0u3xbMVKSOuANKE/w1JnSv/BW4v1Y57Ouo1cJ63n1aOoBGc3zTeJHepTPQVnlylIgc+106O6BtFWvbo6jYhL7HEdUVMyrXcpOHbgmBvhLfvSZ0IaNQiKNFO/WqRFjNSYgSkVdMAPz558i6mARFFCDxpUOixzFNEwl/2keX86JBl1c3vnaJoUQ5+rYX9Cfsg1b8yF3DLGJ+AQLc5gMx+dO/kRSs7Ivo0MJq+W/vf/DtE26NiW9bSmK7a0NOxla/IaRzhIjKupojxRTf5etWWC1xiZjVbnNqDcAC4xISlbFzFV8Au1aVF4JiflcaAojXagltm1mJvHuLtF3LspVmm2gm1ELo7aNMVpPjRUzBMkdmy7mf677ALlGqu2EJSEM1D9DJtSnG/0phU0956jSB3D1SUKEHkWO8n1kaW9zhbl7JXR20gNF5CWlGRMNI8VtPLDdIArmB3KsE1Sz/qa64/Y3rgMBg0vM4+FiKAa9aOS8aJ8=</payload>
        </tcp>
      </payload>
    </ip>
  </packet>
  <packet number="18" seconds="0" nanoseconds="17000" length="1270">
    <link destination="00:00:5e:00:53:12" source="00:00:5e:00:53:11" type="34525"/>
    <ipv6>
      <ipv6.header>
        <traffic.class value="0"/>
        <flow.label value="74565"/>
        <payload.length value="1216"/>
        <next.header value="0"/>
        <hop.limit value="64"/>
        <source address="2001:db8:113::1"/>
        <destination address="2001:db8:113::2"/>
      </ipv6.header>
      <extensions>EQABBAAAAAA=</extensions>
      <payload>
        <udp>
          <udp.header>
            <src port="40001"/>
            <dest port="7"/>
            <udp.length value="1741"/>
            <checksum value="00165"/>
          </udp.header>
          <payload>kOzzrt1wgn+h57G4D9AB8mzXXxEEdCD30JaRKfyb+H1yghjXPh+QAs34j6PJwqb+ODArVFFaQojgtUpjrXQ8wyB4GilBbVi7flfvYKYYfnVNjO4y4Qz+2AsKr3WNhuamyeLRPytydU9o/l1iTfnAz8bp9SAh2rKTPcj4syriK+vf7QNiZDM/Ru3iGpPOhOenrcNOnhZ7jBcvTwVFcNLPpnjuB98Cv17R33Lz6qDzVWHlV5Nlh04QKTTQF7u5IxmXyONLB2mTQvV2BiS73YzPC043EnzWspEcewt1Rt12LiwWuvSPkZnGRLeyHYcA225Wsc161f52TcywnZhGaeqdrWhj+YOIwXq0ZxyBFdveHNHucBj0NW/eCbg3dYZ8lS6NxbOIIahBFvJU6s8QlAuaR/lT+MCuy4DGc6A2JJtr1HQ1O363eD+9/SJ1lPxgQ247Hj7rrWvU1+ssCsbvmgwQi2ZPcvCYb3simlZ/EYuf6XTLV8uWMIXyUoe2wF+FlYP0e3NzVZYzMKEWFtxgaNZrXiZvIugNsARGc0L6ZFZZLhdycb354f3YN/l8FUC+Rwh/yZUGbUFvcNyuiaQZd7INaqEqR6ckusFDCeuJOqSffTbgTd+3NlZpA/yQW2XiaifXwSNUvGZiDsq5TynUPYaSnv2gQucMDmICc92a0eaLomb7LNVM3TvCpD3du3FZTnWVlGLf8f03lRtsuSRhbyvUd1sP6+EiEI6778oiMpvUIHDq/AjEtRvlS+ZeO3AgMjDvtyiSqfxUoAfwR96Dv862Q6jCHr2lCdo+H1nLR8pO3cly/2uWkhaHVOZGLeDzUWPTUvHoCEN58HfAvi3qcZarERyC2nYsfT1c/OlEpNUNEXD4VlXjcwvgGM9ghBq99HGkU6PSarbiJ1uzJHZ6hpLeZIY7UNeeV9PC0r78kK+t4g90s/X5BhUcY5v1WzDm1f4JyakCzSp7m7fZpmwLFYu94uqtsqpDCopGtUfQJkNfkzojP0WZ+tBJQXY4HpmFrKMrAFVBr2nfp9esZXPQ2pTNdsP20joD7ZOMIo7oiEPRzHmPim6NmQ47TTe7nwFE2JpaBbghnevmuNANOq7C4ryG3g10ZYS1QiDoZPsTYveyPL9AdCV+Q83ryJp+oaQ6tioE4deRWCqbXsjT6IgDq0eUjjUJhY52kmjLWryIXL23v86Nr7jJFZ7RoziGwuyjGNcnhSYxL+CCDjOu+CiFFbF576Gf8YKuH9EdObefL67LiCQ+iTRyqdGLw19oHbYkoKabcWFxKZW3lBHr7M+Fm2faGupIUQJGcMUmtbzHu1VH5N5ypJey+ASrJ92sYdyTJdzUfKPGpWkfa9vdF0qI5i8lSpYdqlUL3L7CuWQrHWjrfCKCJPQb3qfFKbReTNmh8wpt7MALY9ykbgPOcfb7OjrNXSGDe+l4ZQvwE3Qkj/udGmXgGx9poMobkVGocNyxL1Ca8GzT68O9qfMPWNuAjdMuLh2LWt8QfcdA3svG1yqg4bpXVNeybVPIBYtOQy1Pu+GPKrgMHCyY9q7YpVTZREinH8Sgt2lvCFxXjbOrpVeYQwOwzGy5B4JPY6lJSiFnWfrE</payload>
        </udp>
      </payload>
    </ipv6>
  </packet>
</trace>
