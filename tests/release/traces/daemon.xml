<?xml version="1.0" encoding="UTF-8"?>
<trace version="1">
  <capture container="pcapng"/>
  <interface id="0" link.type="1" snap.length="262144" resolution="9" name="bloat0"/>
  <packet number="1" seconds="1797938812" nanoseconds="300644631" length="58" direction="in">
    <link destination="00:00:00:00:00:00" source="00:00:00:00:00:00" type="2048"/>
    <ip>
      <header length="104">
        <version value="4"/>
        <tos precedence="Routine" delay="normal" throughput="normal" relibility="normal" reserved="0"/>
        <total.length value="652"/>
        <id value="1"/>
        <flags reserved="0" df="may" mf="last"/>
        <offset value="0"/>
        <ttl value="64"/>
        <protocol value="17"/>
        <checksum value="23170"/>
        <source address="198.51.100.1"/>
        <destination address="198.51.100.2"/>
        <options/>
        <padding pad="0"/>
      </header>
      <payload>
        <udp>
          <udp.header>
            <src port="9"/>
            <dest port="9"/>
            <udp.length value="156"/>
            <checksum value="0"/>
          </udp.header>
          <payload>dG8gYSBjbG9zZWQgcG9ydA==</payload>
        </udp>
      </payload>
    </ip>
  </packet>
  <packet number="2" seconds="1797938812" nanoseconds="300761823" length="86" direction="out">
    <link destination="00:00:00:00:00:00" source="00:00:00:00:00:00" type="2048"/>
    <ip>
      <header length="108">
        <version value="4"/>
        <tos precedence="InternetworkControl" delay="normal" throughput="normal" relibility="normal" reserved="0"/>
        <total.length value="532"/>
        <id value="41587"/>
        <flags reserved="0" df="may" mf="last"/>
        <offset value="0"/>
        <ttl value="64"/>
        <protocol value="1"/>
        <checksum value="45643"/>
        <source address="198.51.100.2"/>
        <destination address="198.51.100.1"/>
        <options/>
        <padding pad="00"/>
      </header>
      <payload>AwMgxgAAAABFAAAsAAEAAEARJlbGM2QBxjNkAgAJAAkAGAAAdG8gYSBjbG9zZWQgcG9ydA==</payload>
    </ip>
  </packet>
  <packet number="3" seconds="1797938812" nanoseconds="500756953" length="768" direction="in" dropped="bad_checksum">
    <link destination="00:00:00:00:00:00" source="00:00:00:00:00:00" type="48879"/>
    <payload>PD94bWwgdmVyc2lvbj0iMS4wIiBlbmNvZGluZz0iVVRGLTgiPz48IURPQ1RZUEUgaXAgUFVCTElDICItLy9JRVRGLy9EVEQgQkxPQVQgMS4wIElQLy9FTiIgImJsb2F0LmR0ZCI+PGlwPjxoZWFkZXIgbGVuZ3RoPSIxMDQiPjx2ZXJzaW9uIHZhbHVlPSI0Ii8+PHRvcyBwcmVjZWRlbmNlPSJSb3V0aW5lIiBkZWxheT0ibm9ybWFsIiB0aHJvdWdocHV0PSJub3JtYWwiIHJlbGliaWxpdHk9Im5vcm1hbCIgcmVzZXJ2ZWQ9IjAiLz48dG90YWwubGVuZ3RoIHZhbHVlPSI2NTIiLz48aWQgdmFsdWU9IjEiLz48ZmxhZ3MgcmVzZXJ2ZWQ9IjAiIGRmPSJtYXkiIG1mPSJsYXN0Ii8+PG9mZnNldCB2YWx1ZT0iMCIvPjx0dGwgdmFsdWU9IjYzIi8+PHByb3RvY29sIHZhbHVlPSIxNyIvPjxjaGVja3N1bSB2YWx1ZT0iMjMxNzAiLz48c291cmNlIGFkZHJlc3M9IjE5OC41MS4xMDAuMSIvPjxkZXN0aW5hdGlvbiBhZGRyZXNzPSIxOTguNTEuMTAwLjIiLz48b3B0aW9ucz48L29wdGlvbnM+PHBhZGRpbmcgcGFkPSIwIi8+PC9oZWFkZXI+PHBheWxvYWQ+UEhWa2NENDhkV1J3TG1obFlXUmxjajQ4YzNKaklIQnZjblE5SWpraUx6NDhaR1Z6ZENCd2IzSjBQU0k1SWk4K1BIVmtjQzVzWlc1bmRHZ2dkbUZzZFdVOUlqRTFOaUl2UGp4amFHVmphM04xYlNCMllXeDFaVDBpTUNJdlBqd3ZkV1J3TG1obFlXUmxjajQ4Y0dGNWJHOWhaRDVrUnpobldWTkNhbUpIT1hwYVYxRm5ZMGM1ZVdSQlBUMDhMM0JoZVd4dllXUStQQzkxWkhBKzwvcGF5bG9hZD48L2lwPg==</payload>
  </packet>
</trace>
