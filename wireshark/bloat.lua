-- A Wireshark dissector for IP over XML (RFC 3252) as bloat sends it. It shows a datagram's fields,
-- reassembles fragments, and hands the packet inside to Wireshark's own dissectors. It does not
-- verify the text's lengths and checksums: `bloat check` does.
--
--   tshark -X lua_script:bloat.lua -r link.pcap -Y 'tcp.port == 80'

local ETHER_TYPE, USUAL_PORT = 0xbeef, 3252
local IPIP, TCP, UDP, IPV6, ETHERIP = 4, 6, 17, 41, 97
local FRAGMENT_SECONDS = 60

-- Reading XML ------------------------------------------------------------------------------------

-- Returns the root as {name, attributes, children, text, offset, size}.
local function parse(text)
    local top = { children = {} }
    local open, text_start = { top }, 1
    text = text:gsub("<!%-%-.-%-%->", function(comment) return (" "):rep(#comment) end)
    for first, closing, name, rest, after in text:gmatch("()<(/?)([%a][%w.]*)([^<>]*)>()") do
        local element = open[#open]
        if closing == "" then
            local siblings = element.children
            element = { name = name, attributes = {}, children = {}, offset = first - 1 }
            siblings[#siblings + 1], open[#open + 1] = element, element
            for key, _, value in rest:gmatch("%s([%w.]+)%s*=%s*([\"'])(.-)%2") do
                element.attributes[key] = value
            end
        elseif element.name ~= name then
            error("</" .. name .. "> closes nothing", 0)
        end
        if closing ~= "" or rest:sub(-1) == "/" then
            element.text = closing ~= "" and text:sub(text_start, first - 1) or ""
            element.size = after - 1 - element.offset
            open[#open] = nil
            if #open == 1 then return element end
        end
        text_start = after
    end
    error("the document is cut off", 0)
end

local function find(element, name)
    for _, candidate in ipairs(element.children) do
        if candidate.name == name then return candidate end
    end
end

local function child(element, name)
    return find(element, name) or error("<" .. name .. "> is missing", 0)
end

local function word(element, key)
    return element.attributes[key] or error("<" .. element.name .. "> lacks " .. key, 0)
end

local function number(element, key, default)
    return tonumber(element.attributes[key] or "", 10) or default
        or error("<" .. element.name .. "> has no number as " .. key, 0)
end

local function bit_if(element, key, set_word)
    return (element.attributes[key] or ""):lower() == set_word and 1 or 0
end

local function payload_of(root)
    local base64 = child(root, "payload").text:gsub("<!%[CDATA%[(.-)%]%]>", "%1"):gsub("%s", "")
    return base64 == "" and "" or ByteArray.new(base64, true):base64_decode():raw()
end

-- Writing binary ---------------------------------------------------------------------------------

local function octets(value, count)
    local parts = {}
    for i = count, 1, -1 do
        parts[i], value = string.char(value % 256), math.floor(value / 256)
    end
    return table.concat(parts)
end

local function field(element, key, count) return octets(number(element, key), count) end

local function from_hex(text)
    return (text:gsub("(%x%x)[:-]?", function(pair) return string.char(tonumber(pair, 16)) end))
end

local function address(element)
    return (word(element, "address"):gsub("(%d+)%.?", function(part) return octets(tonumber(part), 1) end))
end

local function each(parent, write)
    local parts = {}
    for i, element in ipairs(parent.children) do parts[i] = write(element) end
    return table.concat(parts)
end

local function internet_checksum(data)
    local sum = 0
    for i = 1, #data, 2 do
        local high, low = data:byte(i, i + 1)
        sum = sum + high * 256 + (low or 0)
    end
    while sum > 0xffff do sum = sum % 0x10000 + math.floor(sum / 0x10000) end
    return 0xffff - sum
end

local PRECEDENCE = {
    routine = 0, priority = 1, immediate = 2, flash = 3, flashoverride = 4, critic = 5,
    internetworkcontrol = 6, networkcontrol = 7,
}
local SECURITY = {
    unclassified = 0x0000, confidential = 0xf135, efto = 0x789a, mmmm = 0xbc4d, prog = 0x5e26,
    restricted = 0xaf13, secret = 0xd788, ["top secret"] = 0x6bc5, reserved = 0x35e2,
}
local TCP_FLAGS = { fin = 1, syn = 2, rst = 4, psh = 8, ack = 16, urg = 32, ece = 64, cwr = 128, ae = 256 }

local function sized(kind, data) return octets(kind, 1) .. octets(#data + 2, 1) .. data end

local function route(kind)
    return function(e) return sized(kind, field(e, "pointer", 1) .. each(e, address)) end
end

local OPTIONS = {
    ["end"] = function(e) return octets(number(e, "copied", 0) * 128, 1) end,
    noop = function(e) return octets(number(e, "copied", 0) * 128 + 1, 1) end,
    security = function(e)
        return sized(130, octets(SECURITY[word(e, "security"):lower()], 2)
            .. field(e, "compartments", 2) .. field(e, "handling", 2) .. field(e, "tcc", 3))
    end,
    loose = route(131),
    strict = route(137),
    record = route(7),
    stream = function(e) return sized(136, field(e, "id", 2)) end,
    timestamp = function(e)
        local stamps = each(e, function(stamp)
            return (stamp.attributes.address and address(stamp) or "") .. field(stamp, "time", 4)
        end)
        return sized(68, field(e, "pointer", 1)
            .. octets(number(e, "oflw") * 16 + number(e, "flag"), 1) .. stamps)
    end,
    option = function(e)
        return sized(number(e, "copied") * 128 + number(e, "class") * 32 + number(e, "number"),
            from_hex(word(e, "data")))
    end,
    ["tcp.end"] = function() return "\0" end,
    ["tcp.noop"] = function() return "\1" end,
    ["tcp.mss"] = function(e) return sized(2, field(e, "size", 2)) end,
    ["tcp.wscale"] = function(e) return sized(3, field(e, "shift", 1)) end,
    ["tcp.sack.permitted"] = function() return sized(4, "") end,
    ["tcp.sack"] = function(e)
        return sized(5, each(e, function(block) return field(block, "left", 4) .. field(block, "right", 4) end))
    end,
    ["tcp.timestamps"] = function(e) return sized(8, field(e, "value", 4) .. field(e, "echo", 4)) end,
    ["tcp.option"] = function(e) return sized(number(e, "kind"), from_hex(word(e, "data"))) end,
}

local function option_area(list)
    local area = each(list, function(option)
        return (OPTIONS[option.name] or error("unknown option <" .. option.name .. ">", 0))(option)
    end)
    if list.name == "tcp.options" and area == "\0" then return "" end -- A lone tcp.end means none.
    return area .. ("\0"):rep(-#area % 4)
end

local function addresses(header)
    return address(child(header, "source")) .. address(child(header, "destination"))
end

local function ports(header)
    return field(child(header, "src"), "port", 2) .. field(child(header, "dest"), "port", 2)
end

local function transport_checksum(ip_header, protocol, segment)
    return internet_checksum(addresses(ip_header) .. octets(protocol, 2) .. octets(#segment, 2) .. segment)
end

local function tcp_segment(ip_header, root)
    local header = child(root, "tcp.header")
    local options = option_area(child(header, "tcp.options"))
    local bits = (5 + #options / 4) * 4096
    for flag, value in pairs(TCP_FLAGS) do bits = bits + value * number(child(header, "control"), flag, 0) end
    local before = ports(header) .. field(child(header, "sequence"), "number", 4)
        .. field(child(header, "acknowledgement"), "number", 4) .. octets(bits, 2)
        .. field(child(header, "window"), "size", 2)
    local after = field(child(header, "urgent"), "pointer", 2) .. options .. payload_of(root)
    local computed = transport_checksum(ip_header, TCP, before .. "\0\0" .. after)
    return before .. octets(number(child(header, "checksum"), "binary", computed), 2) .. after
end

local function udp_segment(ip_header, root)
    local header, payload = child(root, "udp.header"), payload_of(root)
    local checksum = child(header, "checksum")
    local before = ports(header) .. octets(8 + #payload, 2)
    local computed = 0
    if number(checksum, "value") ~= 0 then
        computed = transport_checksum(ip_header, UDP, before .. "\0\0" .. payload)
        if computed == 0 then computed = 0xffff end
    end
    return before .. octets(number(checksum, "binary", computed), 2) .. payload
end

local function ipv4_packet(header, payload)
    local tos, id = child(header, "tos"), child(header, "id")
    local options = option_area(child(header, "options"))
    local service = PRECEDENCE[word(tos, "precedence"):lower()] * 32 + bit_if(tos, "delay", "low") * 16
        + bit_if(tos, "throughput", "high") * 8 + number(tos, "ecn", 0)
        + (bit_if(tos, "relibility", "high") + bit_if(tos, "reliability", "high")) * 4
    local before = octets(0x45 + #options / 4, 1) .. octets(service, 1)
        .. octets(20 + #options + #payload, 2) .. octets(number(id, "binary", number(id, "value")), 2)
        .. octets(bit_if(child(header, "flags"), "df", "dont") * 0x4000, 2)
        .. field(child(header, "ttl"), "value", 1) .. field(child(header, "protocol"), "value", 1)
    local after = addresses(header) .. options
    local checksum = number(child(header, "checksum"), "binary", internet_checksum(before .. after))
    return before .. octets(checksum, 2) .. after .. payload
end

local function ethernet_frame(ethernet, packet)
    local tags = each(ethernet, function(tag)
        return field(tag, "type", 2)
            .. octets(number(tag, "priority") * 8192 + number(tag, "dei") * 4096 + number(tag, "id"), 2)
    end)
    return from_hex(word(ethernet, "destination") .. word(ethernet, "source")) .. tags .. "\8\0" .. packet
        .. from_hex(ethernet.attributes.trailer or "")
end

-- Returns the packet, the name of its dissector, and its tcp or udp element if it has one.
local function translate(header, payload)
    local protocol = number(child(header, "protocol"), "value")
    local packet, transport
    if protocol == ETHERIP then
        return payload:sub(3), "eth_withoutfcs"
    elseif protocol == IPIP or protocol == IPV6 then
        return payload, protocol == IPIP and "ip" or "ipv6"
    elseif protocol == TCP or protocol == UDP then
        transport = parse(payload)
        packet = ipv4_packet(header, (protocol == TCP and tcp_segment or udp_segment)(header, transport))
    else
        packet = ipv4_packet(header, payload)
    end
    local ethernet = find(header, "ethernet")
    if ethernet then return ethernet_frame(ethernet, packet), "eth_withoutfcs", transport end
    return packet, "ip", transport
end

-- Reassembly -------------------------------------------------------------------------------------

-- Wireshark dissects a frame again whenever it shows it, so what each datagram completed is kept.
local partial, completed = {}, {}

local function join(waiting)
    local pieces, frames, offset = {}, {}, 0
    repeat
        local piece = waiting.pieces[offset]
        if not piece or (piece.more and #piece.payload == 0) then return nil end
        pieces[#pieces + 1], frames[#frames + 1] = piece.payload, piece.frame
        offset = offset + #piece.payload
    until not piece.more
    return { header = waiting.header, payload = table.concat(pieces), frames = frames }
end

local function add_fragment(key, header, offset, piece, time)
    local waiting = partial[key]
    local old = waiting and waiting.pieces[offset]
    -- Otherwise the sender's ids have come round.
    if not waiting or time - waiting.time > FRAGMENT_SECONDS or (old and old.payload ~= piece.payload) then
        waiting = { pieces = {}, time = time }
        partial[key] = waiting
    end
    waiting.pieces[offset] = piece
    if offset == 0 then waiting.header = header end
    local whole = join(waiting)
    if whole then partial[key] = nil end
    return whole
end

-- Dissecting -------------------------------------------------------------------------------------

local bloat = Proto("bloat", "Binary Lexical Octet Ad-hoc Transport")
local malformed = ProtoExpert.new("bloat.malformed", "Malformed datagram", expert.group.MALFORMED,
    expert.severity.ERROR)
bloat.experts = { malformed }

local fragment_field = ProtoField.framenum("bloat.fragment", "Fragment in frame")
local fields = { fragment_field }

-- Each row is a filter name, a label, a type, an element and its attribute.
local function define(rows)
    for _, row in ipairs(rows) do
        row.field = ProtoField[row[3]]("bloat." .. row[1], row[2])
        fields[#fields + 1] = row.field
    end
    return rows
end

local IP_FIELDS = define {
    { "precedence", "Precedence", "string", "tos", "precedence" },
    { "total_length", "Total length of the text", "uint32", "total.length", "value" },
    { "id", "Identification", "uint16", "id", "value" },
    { "df", "Fragmenting", "string", "flags", "df" },
    { "mf", "Fragment", "string", "flags", "mf" },
    { "offset", "Fragment offset, in eights", "uint16", "offset", "value" },
    { "ttl", "Time to live", "uint8", "ttl", "value" },
    { "protocol", "Protocol", "uint8", "protocol", "value" },
    { "checksum", "Checksum of the header's text", "uint16", "checksum", "value" },
    { "source", "Source", "ipv4", "source", "address" },
    { "destination", "Destination", "ipv4", "destination", "address" },
}
local TRANSPORT_FIELDS = define {
    { "source_port", "Source port", "uint16", "src", "port" },
    { "destination_port", "Destination port", "uint16", "dest", "port" },
    { "transport_checksum", "Checksum of the transport text", "uint16", "checksum", "value" },
}
bloat.fields = fields

local function show_fields(tree, rows, header, tvb)
    for _, row in ipairs(rows) do
        local element, value = child(header, row[4]), nil
        if row[3] == "string" then
            value = word(element, row[5])
        elseif row[3] == "ipv4" then
            -- Address.ip() would look up anything else as a host's name.
            value = Address.ip(table.concat({ (address(element) .. "\0\0\0\0"):byte(1, 4) }, "."))
        else
            value = number(element, row[5])
        end
        tree:add(row.field, tvb(element.offset, element.size), value)
    end
end

local function hand_on(whole, pinfo, tree, top)
    local packet, dissector, transport = translate(whole.header, whole.payload)
    if transport then
        show_fields(tree, TRANSPORT_FIELDS, child(transport, transport.name .. ".header"),
            ByteArray.new(whole.payload, true):tvb("BLOAT transport text"))
    end
    if packet == "" then return end
    -- A malformed packet is marked by its own dissector, and the datagram is none the worse for it.
    local inner = Dissector.get(dissector)
    pcall(inner.call, inner, ByteArray.new(packet, true):tvb("BLOAT packet"), pinfo, top)
end

local function dissect_datagram(tvb, pinfo, tree, top, sender, place)
    local root = parse(tvb:raw())
    local header, payload = child(root, "header"), payload_of(root)
    show_fields(tree, IP_FIELDS, header, tvb)
    local id = number(child(header, "id"), "value")
    local offset = number(child(header, "offset"), "value") * 8
    local more = bit_if(child(header, "flags"), "mf", "more") == 1
    if offset == 0 and not more then return hand_on({ header = header, payload = payload }, pinfo, tree, top) end

    if completed[place] == nil then
        local piece = { payload = payload, more = more, frame = pinfo.number }
        completed[place] = add_fragment(sender .. id .. addresses(header), header, offset, piece, pinfo.abs_ts)
            or false
    end
    if not completed[place] then
        pinfo.cols.info = string.format("Fragment of datagram %d at offset %d", id, offset)
        return
    end
    for _, frame in ipairs(completed[place].frames) do tree:add(fragment_field, frame):set_generated() end
    hand_on(completed[place], pinfo, tree, top)
end

function bloat.init() partial, completed = {}, {} end

local function is_datagram(tvb)
    local start = tvb:len() > 0 and tvb:raw(0, math.min(tvb:len(), 512)) or ""
    local function has(part) return start:find(part, 1, true) ~= nil end
    return start:sub(1, 5) == "<?xml" and
        (has("<!DOCTYPE ip PUBLIC") or (has("<ip>") and has("<header length=")))
end

local function dissect_frame(tvb, pinfo, top)
    local sender = string.format("%s %d %s ", tostring(pinfo.src), pinfo.src_port, tostring(pinfo.dst))
    local text, start = tvb(0, tvb:len()):raw(), 0
    pinfo.cols.protocol = "BLOAT"
    -- With UDP segmentation offload, one captured frame holds several datagrams.
    while start < #text do
        local stop = (text:find("<?xml", start + 2, true) or #text + 1) - 1
        local range = tvb(start, stop - start)
        local tree = top:add(bloat, range)
        local ok, cause = pcall(dissect_datagram, range:bytes():tvb("BLOAT datagram"), pinfo, tree, top, sender,
            pinfo.number .. " " .. start)
        if not ok then
            tree:add_proto_expert_info(malformed, "Malformed datagram: " .. tostring(cause))
            pinfo.cols.info = "Malformed datagram"
        end
        start = stop
    end
    return #text
end

local plain_ipip = DissectorTable.get("ip.proto"):get_dissector(IPIP)

function bloat.dissector(tvb, pinfo, top)
    if is_datagram(tvb) or (pinfo.match_uint == ETHER_TYPE and tvb:len() > 0) then
        return dissect_frame(tvb, pinfo, top)
    end
    return pinfo.match_uint == IPIP and plain_ipip:call(tvb, pinfo, top) or 0
end

DissectorTable.get("ethertype"):add(ETHER_TYPE, bloat)
DissectorTable.get("ip.proto"):add(IPIP, bloat)
DissectorTable.get("udp.port"):add(USUAL_PORT, bloat)

-- On other ports, only the DOCTYPE tells a datagram from other XML.
bloat:register_heuristic("udp", function(tvb, pinfo, top)
    local is_ours = is_datagram(tvb) and tvb:raw(0, math.min(tvb:len(), 128)):find("DTD BLOAT", 1, true)
    return is_ours ~= nil and is_ours ~= false and dissect_frame(tvb, pinfo, top) > 0
end)
